//! What qualifies a measure: words such as `maximum`, and the format that it is shown in.

use super::backlinks::Backlinks;
use super::exchange::{Attribute, ExchangeFile, Instance, PmiError};
use crate::base::source::Diagnostic;

const OWN: Attribute = Attribute::of("QUALIFIED_REPRESENTATION_ITEM", 0).after(3);
const QUALIFIED: Attribute = Attribute::of("MEASURE_QUALIFICATION", 2);
const ADDED: Attribute = Attribute::of("MEASURE_QUALIFICATION", 3);
const WORD: Attribute = Attribute::of("TYPE_QUALIFIER", 0);
const FORMAT: Attribute = Attribute::of("VALUE_FORMAT_TYPE_QUALIFIER", 0);

/// The qualifiers of a file's measures. A measure lists them itself, or another instance adds them.
pub(super) struct Qualifiers {
    added: Backlinks,
}

impl Qualifiers {
    pub(super) fn new(file: &ExchangeFile) -> Result<Self, Diagnostic> {
        let added = Backlinks::new(file, &["MEASURE_QUALIFICATION"], QUALIFIED)?;
        Ok(Self { added })
    }

    pub(super) fn words(
        &self,
        file: &ExchangeFile,
        measure: &Instance,
    ) -> Result<Vec<String>, PmiError> {
        let qualifiers = self.of(file, measure, "TYPE_QUALIFIER")?;
        Ok(qualifiers
            .iter()
            .map(|qualifier| qualifier.term(WORD))
            .collect())
    }

    /// The decimals of a format such as `NR2 2.3`, which is for a number like 12.345.
    pub(super) fn decimals(
        &self,
        file: &ExchangeFile,
        measure: &Instance,
    ) -> Result<Option<u8>, PmiError> {
        let qualifiers = self.of(file, measure, "VALUE_FORMAT_TYPE_QUALIFIER")?;
        Ok(qualifiers.iter().find_map(|qualifier| {
            let digits = qualifier.text(FORMAT).strip_prefix("NR2")?;
            let (_, decimals) = digits.rsplit_once('.')?;
            decimals.parse().ok()
        }))
    }

    fn of(
        &self,
        file: &ExchangeFile,
        measure: &Instance,
        entity: &str,
    ) -> Result<Vec<Instance>, PmiError> {
        let added = self
            .added
            .to(measure.id)
            .flat_map(|link| link.references(ADDED));
        let mut qualifiers = Vec::new();
        for id in measure.references(OWN).chain(added) {
            let qualifier = file.get(id)?;
            if qualifier.is(entity) {
                qualifiers.push(qualifier);
            }
        }
        Ok(qualifiers)
    }
}
