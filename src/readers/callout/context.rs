//! What a text's place tells the parser.

use super::LengthUnit;

/// What the place of a callout says about it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Context {
    /// The unit of lengths that name none.
    pub(crate) unit: LengthUnit,
    pub(crate) expected: Expected,
}

impl Default for Context {
    fn default() -> Self {
        Self {
            unit: LengthUnit::MILLIMETRE,
            expected: Expected::Anything,
        }
    }
}

/// The kind of callout that a place calls for.
///
/// It settles what the text leaves open. A text that is plainly of another kind reads as that kind.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Expected {
    #[default]
    Anything,
    /// A bare number may be followed by any words.
    Size,
    /// A bare number is an Ra, and `N7` is a grade.
    Roughness,
    Frame,
}
