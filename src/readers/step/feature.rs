//! Which pieces of PMI lie on the same feature.
//!
//! Most exporters give each annotation shape aspects of its own, so two aspects are one feature
//! when they come down to exactly the same faces.

use std::collections::BTreeSet;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::backlinks::Backlinks;
use super::exchange::{Attribute, ExchangeFile, InstanceId, PmiError};
use crate::base::source::Diagnostic;

const ASPECT_NAME: Attribute = Attribute::of("SHAPE_ASPECT", 0);
const ASPECT_DESCRIPTION: Attribute = Attribute::of("SHAPE_ASPECT", 1);
const USED_BY: Attribute = Attribute::of("ITEM_IDENTIFIED_REPRESENTATION_USAGE", 2);
const USED: Attribute = Attribute::of("ITEM_IDENTIFIED_REPRESENTATION_USAGE", 4);
pub(super) const RELATING: Attribute = Attribute::of("SHAPE_ASPECT_RELATIONSHIP", 2);
pub(super) const RELATED: Attribute = Attribute::of("SHAPE_ASPECT_RELATIONSHIP", 3);

/// What following one link counts as, in bytes read.
const LINK_COST: usize = 16;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct ModelFeature {
    /// The same for all aspects of the same faces. The part as a whole has none.
    pub(super) number: Option<usize>,
    /// Whether it is an axis or a centre plane of those faces.
    pub(super) derived: bool,
    /// How many members it has, if it is a pattern.
    pub(super) count: Option<u32>,
}

pub(super) struct ModelFeatures<'a> {
    file: &'a ExchangeFile,
    geometry: Backlinks,
    members: Backlinks,
    datums: FxHashSet<InstanceId>,
    cache: FxHashMap<InstanceId, ModelFeature>,
    numbers: IndexSet<BTreeSet<InstanceId>>,
}

impl<'a> ModelFeatures<'a> {
    pub(super) fn new(file: &'a ExchangeFile) -> Result<Self, Diagnostic> {
        let usages = [
            "GEOMETRIC_ITEM_SPECIFIC_USAGE",
            "ITEM_IDENTIFIED_REPRESENTATION_USAGE",
        ];
        let relationships = [
            "SHAPE_ASPECT_RELATIONSHIP",
            "SHAPE_ASPECT_DERIVING_RELATIONSHIP",
        ];
        Ok(Self {
            file,
            geometry: Backlinks::new(file, &usages, USED_BY)?,
            members: Backlinks::new(file, &relationships, RELATING)?,
            datums: file.ids(|name| name == "DATUM").into_iter().collect(),
            cache: FxHashMap::default(),
            numbers: IndexSet::new(),
        })
    }

    /// The datums that a feature or a target establishes.
    pub(super) fn established_datums(&self) -> FxHashSet<InstanceId> {
        let ends = self
            .members
            .all()
            .iter()
            .flat_map(|link| [link.reference(RELATING), link.reference(RELATED)]);
        ends.flatten()
            .filter(|end| self.datums.contains(end))
            .collect()
    }

    pub(super) fn of(&mut self, aspect: InstanceId) -> Result<ModelFeature, PmiError> {
        if let Some(&feature) = self.cache.get(&aspect) {
            return Ok(feature);
        }
        let instance = self.file.get(aspect)?;
        if instance
            .entities()
            .any(|name| name.starts_with("PRODUCT_DEFINITION"))
        {
            return Ok(ModelFeature::default());
        }
        let (geometry, derived) = self.geometry_of(aspect)?;
        let pattern = [ASPECT_NAME, ASPECT_DESCRIPTION]
            .iter()
            .any(|&text| instance.term(text) == "pattern of features");
        let members = self.members_of(aspect).collect::<FxHashSet<_>>().len();
        let feature = ModelFeature {
            number: Some(self.numbers.insert_full(geometry).0),
            derived,
            count: u32::try_from(members)
                .ok()
                .filter(|&members| pattern && members > 1),
        };
        self.cache.insert(aspect, feature);
        Ok(feature)
    }

    /// The number of the feature that a property's owner is, if it is one.
    pub(super) fn number_of(
        &mut self,
        owner: Option<InstanceId>,
    ) -> Result<Option<usize>, PmiError> {
        owner.map_or(Ok(None), |owner| Ok(self.of(owner)?.number))
    }

    fn members_of(&self, aspect: InstanceId) -> impl Iterator<Item = InstanceId> {
        let related = self
            .members
            .to(aspect)
            .filter_map(|link| link.reference(RELATED));
        related.filter(|member| !self.datums.contains(member))
    }

    /// The geometry under an aspect, and whether a derived aspect lies on the way to it.
    fn geometry_of(&self, root: InstanceId) -> Result<(BTreeSet<InstanceId>, bool), Diagnostic> {
        let mut found = BTreeSet::new();
        let mut derived = false;
        let mut seen = FxHashSet::from_iter([root]);
        let mut waiting = vec![root];
        while let Some(aspect) = waiting.pop() {
            let own: Vec<InstanceId> = self
                .geometry
                .to(aspect)
                .flat_map(|usage| usage.references(USED))
                .collect();
            let deriving = self
                .members
                .to(aspect)
                .any(|link| link.is("SHAPE_ASPECT_DERIVING_RELATIONSHIP"));
            derived |= deriving
                || self.file.is(aspect, |name| {
                    matches!(name, "CENTRE_OF_SYMMETRY" | "DERIVED_SHAPE_ASPECT")
                });
            // A plain aspect with its own geometry may be related to others that are no part of it.
            let plain = self.file.is(aspect, |name| name == "SHAPE_ASPECT");
            let members: Vec<InstanceId> = self.members_of(aspect).collect();
            let links = self.geometry.to(aspect).count() + self.members.to(aspect).count();
            self.file.spend((1 + own.len() + links) * LINK_COST)?;
            if own.is_empty() && members.is_empty() {
                found.insert(aspect);
            } else if own.is_empty() || !plain {
                waiting.extend(members.into_iter().filter(|&member| seen.insert(member)));
            }
            found.extend(own);
        }
        // Where there are faces, the edges and points only say where a leader ends.
        let is_face = |id: InstanceId| {
            self.file.is(id, |name| {
                name.contains("FACE") && !name.contains("SURFACE_CURVE")
            })
        };
        if found.iter().any(|&id| is_face(id)) {
            found.retain(|&id| is_face(id) || seen.contains(&id));
        }
        if found.is_empty() {
            found.insert(root);
        }
        Ok((found, derived))
    }
}
