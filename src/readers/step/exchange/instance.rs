//! A parsed instance, and its attributes.

use std::fmt;

use super::PmiError;

/// The number of an instance: `#12`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct InstanceId(pub(super) u64);

impl fmt::Display for InstanceId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// What an attribute holds. A value wrapped in its type, `LENGTH_MEASURE(2.)`, is the value itself.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum AttributeValue {
    Unset,
    Reference(InstanceId),
    Number(f64),
    Text(String),
    /// `.MILLI.`, without the dots.
    Word(String),
    List(Vec<AttributeValue>),
}

impl AttributeValue {
    /// The members of a list. A lone value is a list of one.
    pub(crate) fn members(&self) -> &[Self] {
        match self {
            Self::Unset => &[],
            Self::List(members) => members,
            _ => std::slice::from_ref(self),
        }
    }

    pub(crate) fn reference(&self) -> Option<InstanceId> {
        match self {
            Self::Reference(id) => Some(*id),
            _ => None,
        }
    }
}

/// Where an attribute stands.
///
/// A complex instance lists each entity's own attributes apart. A simple one lists them all
/// together, the inherited ones first.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Attribute {
    entity: &'static str,
    own: usize,
    inherited: usize,
}

impl Attribute {
    pub(crate) const fn of(entity: &'static str, own: usize) -> Self {
        Self {
            entity,
            own,
            inherited: 0,
        }
    }

    pub(crate) const fn after(self, inherited: usize) -> Self {
        Self { inherited, ..self }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Instance {
    pub(crate) id: InstanceId,
    /// Each entity's name with its attributes. A simple instance has one.
    pub(super) parts: Vec<(String, Vec<AttributeValue>)>,
}

impl Instance {
    pub(crate) fn entities(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().map(|(name, _)| name.as_str())
    }

    pub(crate) fn is(&self, entity: &str) -> bool {
        self.entities().any(|name| name == entity)
    }

    pub(crate) fn value(&self, attribute: Attribute) -> &AttributeValue {
        let found = match self.parts.as_slice() {
            [(_, all)] => all.get(attribute.inherited + attribute.own),
            parts => parts
                .iter()
                .find(|(name, _)| name == attribute.entity)
                .and_then(|(_, own)| own.get(attribute.own)),
        };
        found.unwrap_or(&AttributeValue::Unset)
    }

    /// A string or an enumeration, trimmed. Anything else is empty.
    pub(crate) fn text(&self, attribute: Attribute) -> &str {
        match self.value(attribute) {
            AttributeValue::Text(text) | AttributeValue::Word(text) => text.trim(),
            _ => "",
        }
    }

    /// A text in small letters and with spaces for underscores, to compare with a standard term.
    pub(crate) fn term(&self, attribute: Attribute) -> String {
        self.text(attribute).to_lowercase().replace('_', " ")
    }

    pub(crate) fn reference(&self, attribute: Attribute) -> Option<InstanceId> {
        self.value(attribute).reference()
    }

    pub(crate) fn required(&self, attribute: Attribute) -> Result<InstanceId, PmiError> {
        self.reference(attribute).ok_or_else(|| self.malformed())
    }

    pub(crate) fn references(&self, attribute: Attribute) -> impl Iterator<Item = InstanceId> {
        self.value(attribute)
            .members()
            .iter()
            .filter_map(AttributeValue::reference)
    }

    pub(crate) fn malformed(&self) -> PmiError {
        PmiError::Unread(format!(
            "`{}` is not what AP242 prescribes in this place; export the model again",
            self.id
        ))
    }
}
