//! What the heading of a column means.

use strum::VariantNames;

use super::text::languages;
use super::unit::ListUnit;
use super::words::HeadingKeyword::{self, *};
use super::words::{HEADINGS, WordToken, longest_match, tokens};
use crate::base::sheet::Heading;
use crate::readers::callout::Parameter;
use crate::readers::reading::ColumnRole;

/// Longer texts are sentences.
const HEADING_BYTES: usize = 200;

/// Shorter words turn up inside others by chance.
const COMPOUND_PART_LETTERS: usize = 3;

/// Whether a column of upper or lower values holds deviations or limits, going by its heading.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum BoundKind {
    #[default]
    Unstated,
    Limit,
    /// A deviation that may be written without its minus sign: `Lower tol`.
    Tolerance,
    /// A deviation whose sign is in the heading: `-Tol`.
    Signed,
    Deviation,
}

impl BoundKind {
    pub(super) fn may_be_limit(self) -> bool {
        matches!(self, Self::Unstated | Self::Limit)
    }
}

/// The words of one heading.
#[derive(Debug, Clone, Default)]
pub(super) struct HeadingWords {
    keywords: Vec<HeadingKeyword>,
    pub(super) unit: Option<ListUnit>,
    /// The roughness parameter that it names.
    pub(super) parameter: Option<&'static str>,
}

impl HeadingWords {
    pub(super) fn new(text: &str) -> Self {
        if text.len() > HEADING_BYTES {
            return Self {
                keywords: vec![Unknown],
                ..Self::default()
            };
        }
        // Forms number their fields: `8. Requirement`.
        let numbered = text.split_once(['.', ')']).filter(|(number, rest)| {
            number.starts_with(char::is_numeric) && number.len() <= 3 && !rest.is_empty()
        });
        let text = numbered.map_or(text, |(_, rest)| rest).replace("+/-", "±");
        let whole = Self::read(&text);
        if !whole.has(Unknown) || whole.has(Inspection) {
            return whole;
        }
        let part = Self::known_part(&text);
        part.map_or(whole.clone(), |part| Self {
            unit: whole.unit,
            ..part
        })
    }

    fn read(text: &str) -> Self {
        let tokens = tokens(text);
        let mut heading = Self::default();
        let mut rest = tokens.as_slice();
        while let [first, after @ ..] = rest {
            let mut parameters = Parameter::VARIANTS.iter().copied();
            let parameter = parameters.find(|name| name.eq_ignore_ascii_case(&first.text));
            heading.parameter = heading.parameter.or(parameter);
            let entries = HEADINGS.iter().map(|(keyword, words)| (*keyword, words));
            let length = if let Some((keywords, length)) = longest_match(entries, rest) {
                heading.keywords.extend(keywords);
                length
            } else if let Some((unit, length)) = ListUnit::starting(rest) {
                // In `Inch (mm)` the first unit counts, but `in mm` has only one.
                if !is_preposition(text, first, after) {
                    heading.unit.get_or_insert(unit);
                }
                length
            } else {
                heading.add_unlisted(&first.text);
                1
            };
            rest = rest.get(length..).unwrap_or_default();
        }
        heading
    }

    fn add_unlisted(&mut self, word: &str) {
        let is_sign = word != "%" && !word.contains(char::is_alphanumeric);
        let numbers_a_datum = self.has(Datum) && word.len() == 1;
        if !is_sign && !numbers_a_datum {
            self.keywords
                .extend(compound(word).unwrap_or(vec![Unknown]));
        }
    }

    /// The meaning of a heading with a remark in brackets, or with a part in an unknown language.
    fn known_part(text: &str) -> Option<Self> {
        // Before a second line or a remark, `Max` or `Nominal` may be about something else.
        let holds_text = |words: &Self| {
            use ColumnRole::*;
            matches!(words.role(), Some(Balloon | Requirement | Description))
        };
        let name = Self::read(Heading::parse(text).name);
        if holds_text(&name) {
            return Some(name);
        }
        let is_foreign = |letter: char| letter.is_alphabetic() && !letter.is_ascii();
        let is_bilingual = text.contains(" / ") || text.contains(is_foreign);
        let mut parts = languages(text).into_iter().map(Self::read);
        parts.find(|part| part.role().is_some() && (is_bilingual || holds_text(part)))
    }

    /// This heading together with the one above it.
    pub(super) fn under(&self, group: &Self) -> Self {
        Self {
            keywords: [group.keywords.as_slice(), &self.keywords].concat(),
            unit: self.unit.or(group.unit),
            parameter: self.parameter.or(group.parameter),
        }
    }

    pub(super) fn has(&self, keyword: HeadingKeyword) -> bool {
        self.keywords.contains(&keyword)
    }

    pub(super) fn has_any(&self, keywords: &[HeadingKeyword]) -> bool {
        keywords.iter().any(|&keyword| self.has(keyword))
    }

    /// Settles that `UT` is the lower tolerance.
    pub(super) fn make_lower(&mut self) {
        self.keywords.retain(|&keyword| keyword != UpperOrLower);
        self.keywords.push(Lower);
    }

    /// Whether it has words, and all of them are known.
    pub(super) fn is_known(&self) -> bool {
        !self.keywords.is_empty() && !self.has(Unknown)
    }

    /// Whether it is a unit and nothing else.
    pub(super) fn is_unit(&self) -> bool {
        self.keywords.is_empty() && self.unit.is_some()
    }

    /// Whether it names what may be a tolerance, whatever else it says.
    pub(super) fn hints_at_tolerance(&self) -> bool {
        self.has_any(&[
            Nominal,
            Upper,
            Lower,
            Tolerance,
            Limit,
            Roughness,
            Requirement,
        ])
    }

    pub(super) fn role(&self) -> Option<ColumnRole> {
        let upper = self.has_any(&[Upper, UpperOrLower, Plus]);
        let lower = self.has_any(&[Lower, Minus]);
        let describes = self.has_any(&[Description, Feature]);
        Some(match () {
            () if self.has_any(&[Unknown, Inspection]) => return None,
            () if self.has(Roughness) && lower => return None,
            () if self.has(Roughness) => ColumnRole::Roughness,
            () if self.has(Datum) => ColumnRole::Datums,
            () if self.has(Unit) => ColumnRole::Unit,
            () if self.has(Axis) => ColumnRole::Axis,
            () if self.has(Modifier) => ColumnRole::Modifier,
            () if self.has(Type) => ColumnRole::Description,
            () if upper && lower => ColumnRole::Tolerance,
            () if upper => ColumnRole::Upper,
            () if lower => ColumnRole::Lower,
            // The class of a characteristic is how critical it is.
            () if self.has(Class) && (describes || self.has(Item)) => return None,
            () if self.has(Class) => ColumnRole::Class,
            () if self.has(Balloon) => ColumnRole::Balloon,
            () if self.has(Number) && self.has_any(&[Drawing, Requirement]) => return None,
            () if self.has(Number) => ColumnRole::Balloon,
            () if self.has(Nominal) => ColumnRole::Nominal,
            () if self.has(Geometric) => ColumnRole::Requirement,
            () if self.has(Tolerance) && self.has_any(&[Size, Requirement]) => {
                ColumnRole::Requirement
            }
            () if self.has_any(&[Tolerance, Limit]) => ColumnRole::Tolerance,
            () if describes && self.has(Size) => ColumnRole::Description,
            () if self.has_any(&[Requirement, Size]) => ColumnRole::Requirement,
            () if describes => ColumnRole::Description,
            () if self.has(Item) => ColumnRole::Balloon,
            // A lone `Deviation` is the measured one.
            () => return None,
        })
    }

    /// Of two headings for one role, the one that says it more plainly ranks higher.
    pub(super) fn rank(&self) -> u8 {
        match self.role() {
            Some(ColumnRole::Balloon) if self.has(Balloon) => 3,
            Some(ColumnRole::Balloon) if self.has_any(&[Item, Description]) => 2,
            Some(ColumnRole::Balloon) => u8::from(!self.has(Feature)),
            Some(ColumnRole::Requirement) if self.has(Requirement) => 2,
            Some(ColumnRole::Requirement) => u8::from(!self.has(Geometric)),
            Some(ColumnRole::Class) => u8::from(self.has(Tolerance)),
            Some(ColumnRole::Upper | ColumnRole::Lower) => self.bound_kind() as u8,
            _ => 0,
        }
    }

    pub(super) fn bound_kind(&self) -> BoundKind {
        match () {
            () if self.has_any(&[Plus, Minus]) => BoundKind::Signed,
            () if self.has(Deviation) => BoundKind::Deviation,
            () if self.has(Tolerance) && self.has(Limit) => BoundKind::Unstated,
            () if self.has(Tolerance) => BoundKind::Tolerance,
            () if self.has_any(&[Limit, Size]) => BoundKind::Limit,
            () => BoundKind::Unstated,
        }
    }
}

/// Whether `token` is an `in` that only a space parts from the unit after it.
fn is_preposition(text: &str, token: &WordToken, after: &[WordToken]) -> bool {
    let gap = after
        .first()
        .and_then(|it| text.get(token.span.end..it.span.start));
    token.text == "in" && gap == Some(" ") && ListUnit::starting(after).is_some()
}

/// The keywords of a word that is made of known words, the longest first.
fn compound(word: &str) -> Option<Vec<HeadingKeyword>> {
    let mut keywords = Vec::new();
    let mut rest = word;
    while !rest.is_empty() {
        let known = HEADINGS.values().flat_map(|words| words.single_words());
        let starts = known.filter(|part| rest.starts_with(part));
        let long = starts.filter(|part| part.chars().count() >= COMPOUND_PART_LETTERS);
        let part = long.max_by_key(|part| part.len())?;
        let entries = HEADINGS.iter();
        let meanings = entries.filter(|(_, words)| words.single_words().any(|it| it == part));
        keywords.extend(meanings.map(|(keyword, _)| *keyword));
        rest = rest.strip_prefix(part)?;
    }
    Some(keywords)
}
