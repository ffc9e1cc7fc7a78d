//! Model space and the sheets in paper space.

use rustc_hash::FxHashMap;

use super::database::{Database, MODEL_SPACE, VIEW_REFERENCE};
use super::escapes::unescape;
use super::record::Record;
use super::viewport::{LayerSet, Viewport};

/// Model space or a sheet in paper space.
pub(super) struct Layout<'a> {
    pub(super) name: String,
    pub(super) paper: bool,
    pub(super) entities: Vec<Record<'a>>,
    pub(super) viewports: Vec<Viewport<'a>>,
    /// In model space, the layers that every viewport onto it freezes.
    pub(super) frozen: LayerSet,
}

impl<'a> Layout<'a> {
    /// The views of a 3D model that the layout shows, each with its viewport.
    pub(super) fn views(&self) -> impl Iterator<Item = (&Viewport<'a>, &Record<'a>)> {
        let viewports = self.viewports.iter();
        viewports.filter_map(|viewport| Some((viewport, viewport.view.as_ref()?)))
    }

    /// The viewports that show model space.
    pub(super) fn windows(&self) -> impl Iterator<Item = &Viewport<'a>> {
        let viewports = self.viewports.iter();
        viewports.filter(|viewport| viewport.view.is_none())
    }

    fn is_empty(&self) -> bool {
        let is_viewport = |entity: &Record| entity.kind() == "VIEWPORT";
        self.entities.iter().all(is_viewport) && self.views().next().is_none()
    }
}

/// Model space and then the paper layouts, without those that are empty.
pub(super) fn arrange<'a>(database: &Database<'a>) -> Vec<Layout<'a>> {
    // A layout's own groups follow its plot settings, which use the same codes.
    let objects = database
        .layout_objects
        .iter()
        .filter_map(|it| it.parts(100).last());
    let objects: FxHashMap<&str, Record> = objects.map(|it| (it.name(330), it)).collect();
    let mut layouts = Vec::new();
    for (space, entities) in &database.spaces {
        let paper = space != MODEL_SPACE;
        let owner = database.entry("BLOCK_RECORD", space);
        let object = owner.and_then(|owner| objects.get(owner.name(5)));
        let name = match object {
            Some(object) => unescape(object.name(1)).into_owned(),
            None if paper => "Layout".into(),
            None => "Model".into(),
        };
        let viewports = entities.iter().filter(|_| paper);
        let layout = Layout {
            name,
            paper,
            viewports: viewports
                .filter_map(|it| Viewport::of(database, *it))
                .collect(),
            entities: entities.clone(),
            frozen: LayerSet::default(),
        };
        let order = (paper, object.map(|object| object.integer(71)), space);
        layouts.push((order, layout));
    }
    layouts.sort_by(|a, b| a.0.cmp(&b.0));
    let mut layouts: Vec<Layout> = layouts.into_iter().map(|(_, layout)| layout).collect();
    if let Some((model, sheets)) = layouts.split_first_mut().filter(|(first, _)| !first.paper) {
        move_views(model, sheets);
        model.frozen = frozen_everywhere(sheets);
    }
    layouts.retain(|layout| !layout.is_empty());
    layouts
}

/// The views of a 3D model lie in a heap in model space, and each shows only in its own viewport.
fn move_views<'a>(model: &mut Layout<'a>, sheets: &mut [Layout<'a>]) {
    let viewports = sheets.iter_mut().flat_map(|sheet| &mut sheet.viewports);
    let mut viewports: FxHashMap<&str, &mut Viewport> =
        viewports.map(|it| (it.entity.name(5), it)).collect();
    model.entities.retain(|&entity| {
        if entity.kind() != VIEW_REFERENCE {
            return true;
        }
        let mut handles = entity.all(330).map(|handle| handle.value.trim_ascii());
        let Some(viewport) = handles.find_map(|handle| viewports.remove(handle)) else {
            return true;
        };
        viewport.view = Some(entity);
        false
    });
}

fn frozen_everywhere(sheets: &[Layout]) -> LayerSet {
    let mut windows = sheets.iter().flat_map(Layout::windows);
    let mut frozen = windows
        .next()
        .map(|first| first.frozen.clone())
        .unwrap_or_default();
    for window in windows {
        frozen = &frozen & &window.frozen;
    }
    frozen
}
