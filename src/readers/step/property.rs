//! Properties: the named values that a file attaches to the part or to its features.

use super::exchange::{Attribute, ExchangeFile, Instance, InstanceId, optional};
use super::measure;
use crate::base::source::Diagnostic;

const NAME: Attribute = Attribute::of("PROPERTY_DEFINITION", 0);
const DESCRIPTION: Attribute = Attribute::of("PROPERTY_DEFINITION", 1);
const OWNER: Attribute = Attribute::of("PROPERTY_DEFINITION", 2);
const DEFINITION: Attribute = Attribute::of("PROPERTY_DEFINITION_REPRESENTATION", 0);
const REPRESENTATION: Attribute = Attribute::of("PROPERTY_DEFINITION_REPRESENTATION", 1);

pub(super) struct Property {
    /// In small letters, as is the description.
    pub(super) name: String,
    pub(super) description: String,
    pub(super) owner: Option<InstanceId>,
    pub(super) representation: InstanceId,
}

impl Property {
    /// The items that hold text.
    pub(super) fn texts(&self, file: &ExchangeFile) -> Result<Vec<Instance>, Diagnostic> {
        if !file.is(self.representation, |name| name == "REPRESENTATION") {
            return Ok(Vec::new());
        }
        let items = file
            .get(self.representation)
            .and_then(|found| measure::items(file, &found));
        Ok(optional(items)?
            .into_iter()
            .flatten()
            .filter(measure::is_description)
            .collect())
    }
}

/// Every property but those that only let an importer check its own work.
pub(super) fn all(file: &ExchangeFile) -> Result<Vec<Property>, Diagnostic> {
    let mut properties = Vec::new();
    for link in file.all(|name| name == "PROPERTY_DEFINITION_REPRESENTATION")? {
        let definition = file.try_follow(&link, DEFINITION)?;
        if let Some((definition, representation)) = definition.zip(link.reference(REPRESENTATION))
            && !definition.term(NAME).contains("validation")
        {
            properties.push(Property {
                name: definition.term(NAME),
                description: definition.term(DESCRIPTION),
                owner: definition.reference(OWNER),
                representation,
            });
        }
    }
    Ok(properties)
}
