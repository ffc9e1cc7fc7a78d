//! Notices the callouts that cannot be read because they are not text: scans and outlines.

use kurbo::{Line, Point, Rect};

use super::survey::Survey;
use crate::readers::recognise::ink::{Arrowhead, Axes, RectIndex};
use crate::readers::recognise::mark::{MarkLabel, Sense};

pub(super) const REASON: &str = "the text is drawn as outlines; export the drawing with \
    TrueType fonts as text, or as DXF";

/// A page with more pixels than this, and hardly a line, is a scan.
const SCANNED_SHARE: f64 = 0.3;
const FEW_LINES: usize = 60;

/// Whether the sheet is a scan, in which case it is listed as unread. Its hidden text is a guess.
pub(super) fn is_scan(survey: &mut Survey) -> bool {
    let is_scan =
        survey.scene.raster_share > SCANNED_SHARE && survey.linework.segments().len() < FEW_LINES;
    if is_scan {
        let label = MarkLabel {
            text: "the whole page".into(),
            ..MarkLabel::default()
        };
        let reason =
            "the page is a scan or a picture; export a vector PDF or a DXF from the CAD system";
        survey.add(&label, Sense::Unread(reason.into()));
        survey.add(&label, Sense::Drafting);
    }
    is_scan
}

/// Lists as unread the arrows that have no text, but shapes like letters where it would stand.
pub(super) fn read(survey: &mut Survey) {
    let touch = 3.0 * survey.linework.touch;
    let spot = |point: &Point| Rect::from_center_size(*point, (touch, touch));
    let explained = RectIndex::new(
        survey.explained_tips.iter().map(spot),
        &survey.linework.effort,
    );
    let heads = survey.pointers.all().iter().filter(|it| !it.is_triangle);
    let unexplained = heads.filter(|head| explained.touching(spot(&head.tip)).next().is_none());
    let found: Vec<Point> = unexplained
        .filter_map(|head| lettering_on(survey, head))
        .collect();
    let upper_left = found
        .iter()
        .min_by(|a, b| (a.x - a.y).total_cmp(&(b.x - b.y)));
    if let Some(&at) = upper_left {
        let label = MarkLabel {
            text: match found.len() {
                1 => "the callout of an arrow".into(),
                count => format!("the callouts of {count} arrows"),
            },
            at: Some(at),
            ..MarkLabel::default()
        };
        survey.add(&label, Sense::Unread(REASON.into()));
        survey.add(&label, Sense::Drafting);
    }
}

/// Where letters are drawn along an arrow's line, or beyond its end.
fn lettering_on(survey: &Survey, head: &Arrowhead) -> Option<Point> {
    let axes = Axes {
        origin: head.tip,
        along: -head.direction,
        height: head.length,
    };
    let length = survey.linework.reach(head.tail(), axes.along, 0.0) / head.length + 1.0;
    if length < 1.5 {
        return None;
    }
    let window = Rect::new(1.0, -3.0, length + 6.0, 3.0);
    let bounds = |lines: &Vec<Line>| {
        lines
            .iter()
            .map(|it| Rect::from_points(it.p0, it.p1))
            .reduce(|all, one| all.union(one))
    };
    let polylines = survey.linework.polylines_inside(axes, window);
    let letters = polylines
        .iter()
        .filter(|it| is_letter_like(it))
        .filter_map(bounds);
    let letters: Vec<Rect> = letters
        .filter(|it| (0.35..2.2).contains(&it.size().max_side()))
        .take(200)
        .collect();
    let is_text = |letter: &Rect| {
        survey
            .phrases
            .near(axes, letter.inset(-0.2 * letter.size().min_side()))
            .next()
            .is_some()
    };
    let are_neighbours = |a: &Rect, b: &Rect| {
        let size = a.size().max_side();
        let apart = a.center().distance(b.center()) / size;
        (0.45..1.3).contains(&apart) && (0.8..1.25).contains(&(b.size().max_side() / size))
    };
    let in_word = |a: &&Rect| {
        letters
            .iter()
            .any(|b| are_neighbours(a, b) && !is_text(a) && !is_text(b))
    };
    letters
        .iter()
        .find(in_word)
        .map(|it| axes.to_sheet(it.center()))
}

/// Whether a polyline winds both ways or is a narrow loop, unlike an arc, a hole or an arrowhead.
fn is_letter_like(lines: &[Line]) -> bool {
    let turn = |pair: &[Line]| {
        (pair[0].p1 - pair[0].p0)
            .normalize()
            .cross((pair[1].p1 - pair[1].p0).normalize())
    };
    let turns: Vec<f64> = lines.windows(2).map(turn).collect();
    let winds = turns.iter().any(|it| *it > 0.1) && turns.iter().any(|it| *it < -0.1);
    lines.len() >= 5 && winds
}
