//! How a person finds a point on a sheet of a drawing.

use kurbo::{Point, Rect};

/// A sheet's name, its extent, and the zones that its border marks.
#[derive(Debug, Default)]
pub(crate) struct PageMap {
    pub(crate) name: String,
    pub(crate) bounds: Rect,
    /// The zones from left to right, and those from the bottom up.
    pub(crate) zones: Option<[ZoneScale; 2]>,
}

/// The zones along one side of a border.
#[derive(Debug)]
pub(crate) struct ZoneScale {
    pub(crate) labels: Vec<String>,
    /// Where each zone ends and the next begins, in rising order.
    pub(crate) divisions: Vec<f64>,
}

impl ZoneScale {
    fn label_at(&self, position: f64) -> &str {
        let zone = self.divisions.partition_point(|&it| it <= position);
        self.labels.get(zone).map_or("", String::as_str)
    }
}

impl PageMap {
    /// `Page 1, zone B4`, or without zones `Page 1, upper left, at (82.0, 142.5)`.
    pub(super) fn describe(&self, point: Point) -> String {
        let name = &self.name;
        match self.zone(point) {
            Some(zone) => format!("{name}, zone {zone}"),
            None => {
                let region = self.region(point);
                format!("{name}, {region}, at ({:.1}, {:.1})", point.x, point.y)
            }
        }
    }

    /// The letter comes first, whichever side of the border bears the letters.
    fn zone(&self, point: Point) -> Option<String> {
        let [across, up] = self.zones.as_ref()?;
        let mut labels = [across.label_at(point.x), up.label_at(point.y)];
        labels.sort_by_key(|label| !label.starts_with(char::is_alphabetic));
        self.bounds.contains(point).then(|| labels.concat())
    }

    /// The ninth of the sheet that a point lies in.
    fn region(&self, point: Point) -> &'static str {
        const REGIONS: [[&str; 3]; 3] = [
            ["lower left", "lower middle", "lower right"],
            ["middle left", "centre", "middle right"],
            ["upper left", "upper middle", "upper right"],
        ];
        let third = |offset: f64, length: f64| ((3.0 * offset / length) as usize).min(2);
        let offset = point - self.bounds.origin();
        REGIONS[third(offset.y, self.bounds.height())][third(offset.x, self.bounds.width())]
    }
}
