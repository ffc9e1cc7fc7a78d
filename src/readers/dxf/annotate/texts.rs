//! Texts, attributes, and the lettering in proxy graphics.

use std::sync::Arc;

use kurbo::{Affine, Vec2};

use super::Annotator;
use crate::readers::dxf::escapes::unescape;
use crate::readers::dxf::lettering::{self, Lettering};
use crate::readers::dxf::proxy::{self, Primitive};
use crate::readers::dxf::walk::Placed;
use crate::readers::scene::{TextEntity, TextRun};

const EXPLODE: &str = "explode them, or export the drawing as plain AutoCAD entities";

impl<'a> Annotator<'a> {
    pub(super) fn text(&mut self, placed: Placed<'a>, lettering: &Lettering) {
        let entity = placed.entity;
        let tag = lettering::is_attribute(entity).then(|| entity.name(2));
        let block = placed.scope.insert.map(|insert| insert.name(2));
        let about = TextEntity {
            tag: unescape(tag.unwrap_or_default()).into(),
            block: unescape(block.unwrap_or_default()).into(),
            insert: placed.scope.copy,
            is_invisible: lettering::is_invisible(entity),
            ..TextEntity::default()
        };
        self.add_runs(placed, lettering, about);
    }

    pub(super) fn proxy(&mut self, placed: Placed<'a>) {
        let entity = placed.entity;
        let class = proxy::class(self.database, entity);
        let Some(graphics) = proxy::graphics(self.database, entity) else {
            let place = self.whereabouts(placed, entity.span(), None);
            let reason = format!("the file has no usable picture of such entities; {EXPLODE}");
            return self.unreadable(place, class, reason);
        };
        let may_matter = placed.hidden.is_none() && !proxy::WITHOUT_CALLOUTS.contains(&class);
        if graphics.is_empty() && may_matter {
            let message = format!("some `{class}` entities draw nothing without their add-on");
            self.warn(
                entity.span(),
                message,
                &format!("if they hold callouts, {EXPLODE}"),
            );
        }
        for (layer, primitive) in graphics {
            let Primitive::Text(lettering) = primitive else {
                continue;
            };
            let hidden = placed
                .hidden
                .or_else(|| placed.scope.hides(self.database, layer));
            let about = TextEntity {
                block: class.into(),
                insert: Some(placed.serial),
                ..TextEntity::default()
            };
            self.seen += 1;
            self.add_runs(Placed { hidden, ..placed }, &lettering, about);
        }
    }

    fn add_runs(&mut self, placed: Placed<'a>, lettering: &Lettering, mut about: TextEntity) {
        let middle = lettering.place * lettering.bounds().center();
        let whereabouts = self.whereabouts(placed, lettering.span, Some(middle));
        let lines = lettering.whole_lines();
        self.seen += lines.len().saturating_sub(1);
        if !self.prints(&whereabouts, &lettering.plain()) {
            return;
        }
        self.omit_struck(&whereabouts, &lettering.lines);
        about.provenance = whereabouts.provenance;
        let about = Arc::new(about);
        for line in lines {
            let (place, stretch) =
                unstretched(placed.scope.to_sheet * lettering.place * line.place);
            self.scene.runs.push(TextRun {
                text: line.text,
                place,
                width: line.width * stretch,
                is_estimated: true,
                entity: Some(Arc::clone(&about)),
                ..TextRun::default()
            });
        }
    }
}

/// The frame with the same unit along the baseline as up the letters, and the old unit in the new.
pub(super) fn unstretched(place: Affine) -> (Affine, f64) {
    let [a, b, c, d, ..] = place.as_coeffs();
    let stretch = Vec2::new(a, b).length() / Vec2::new(c, d).length();
    let stretch = if stretch.is_normal() { stretch } else { 1.0 };
    (place.pre_scale_non_uniform(stretch.recip(), 1.0), stretch)
}
