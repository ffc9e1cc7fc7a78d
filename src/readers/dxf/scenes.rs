//! Makes a scene of each layout, in one walk over its entities.

use kurbo::Affine;

use super::annotate::Annotator;
use super::database::Database;
use super::draw::Painter;
use super::layout::Layout;
use super::walk::{InsertScope, Placed, Walker};
use crate::base::limits;
use crate::base::source::{Diagnostic, Span};
use crate::readers::callout::LengthUnit;
use crate::readers::picture::View;
use crate::readers::reading::Hints;
use crate::readers::scene::{EntityOrigin, Omitted, Scene, SceneOmission};

/// The scenes, and the warnings about them.
pub(super) fn build<'a>(
    database: &'a Database<'a>,
    layouts: &'a [Layout<'a>],
    unit: LengthUnit,
    hints: &Hints,
) -> Result<(Vec<Scene>, Vec<Diagnostic>), Diagnostic> {
    let mut builder = SceneBuilder {
        database,
        painter: Painter::new(database),
        annotator: Annotator::new(database, unit, hints.units.is_some()),
    };
    let mut scenes = Vec::new();
    let mut model_segments = 0;
    for layout in layouts {
        scenes.push(builder.scene(layout)?);
        if !layout.paper {
            model_segments = builder.painter.segments;
        }
    }
    builder.fill_windows(layouts, &mut scenes, model_segments);
    Ok((scenes, builder.annotator.into_warnings()))
}

struct SceneBuilder<'a> {
    database: &'a Database<'a>,
    painter: Painter<'a>,
    annotator: Annotator<'a>,
}

impl<'a> SceneBuilder<'a> {
    fn scene(&mut self, layout: &'a Layout<'a>) -> Result<Scene, Diagnostic> {
        self.painter.paper = layout.paper;
        self.annotator.paper = layout.paper;
        let mut walker = Walker::new(self.database);
        let mut first_undrawn = None;
        let mut visit = |placed: Placed<'a>| {
            self.painter.entity(placed);
            if self.painter.is_full() {
                first_undrawn.get_or_insert(placed.entity.span());
            }
            self.annotator.entity(placed)
        };
        let own = InsertScope::new(Affine::IDENTITY, &layout.frozen);
        walker.try_walk(&layout.entities, own, &mut visit)?;
        for (viewport, view) in layout.views() {
            let scope = InsertScope::new(viewport.to_sheet, &viewport.frozen);
            walker.try_walk(std::slice::from_ref(view), scope, &mut visit)?;
        }
        let mut scene = self.annotator.take();
        scene.omitted.extend(first_undrawn.map(undrawn));
        scene.view = View {
            name: layout.name.clone(),
            shapes: self.painter.take(),
            ..View::default()
        };
        Ok(scene)
    }

    /// Viewports only repeat model space, so they get what room the layouts have left.
    fn fill_windows(
        &mut self,
        layouts: &'a [Layout<'a>],
        scenes: &mut [Scene],
        model_segments: usize,
    ) {
        let Some(model) = layouts.first().filter(|first| !first.paper) else {
            return;
        };
        for (layout, scene) in layouts.iter().zip(scenes) {
            for viewport in layout.windows() {
                if self.painter.segments + model_segments > limits::PICTURE_SEGMENTS {
                    return self.annotator.warn(
                        viewport.entity.span(),
                        "the drawing has too many lines to draw in every viewport".into(),
                        "export each sheet as a file of its own",
                    );
                }
                scene.view.shapes.push(self.painter.window(viewport, model));
            }
        }
    }
}

/// Stands for the lines that are past the limit, some of which may be symbols.
fn undrawn(span: Span) -> Omitted {
    let limit = limits::PICTURE_SEGMENTS;
    let reason = format!(
        "the drawing has more than {limit} lines, so symbols among the rest were not looked for"
    );
    Omitted {
        provenance: EntityOrigin { span, label: None },
        text: "line work".into(),
        at: None,
        why: SceneOmission::Unreadable { reason },
    }
}
