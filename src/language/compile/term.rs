//! Formulas once their names are resolved and their types are known.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::ids::{DefId, TableId};
use super::types::Type;
use crate::base::math::Unary;
use crate::base::source::{Location, Source, Span};
use crate::base::units::Unit;
use crate::language::syntax::ast::{Operator, Relation};

/// A checked expression with the file that it stands in.
#[derive(Debug, Clone)]
pub(crate) struct Formula {
    pub(crate) term: Term,
    pub(crate) source: Arc<Source>,
}

impl Formula {
    pub(crate) fn location(&self) -> Location {
        self.source.at(self.term.span)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Term {
    pub(crate) what: TermKind,
    pub(crate) ty: Type,
    pub(crate) span: Span,
}

#[derive(Debug, Clone)]
pub(crate) enum TermKind {
    /// A number in the unit that it was written in.
    Number(f64, Box<Unit>),
    Pi,
    Bool(bool),
    Text(String),
    /// Text with a value between each two of its pieces.
    Template(Arc<[String]>, Vec<Term>),
    None,
    /// A constant, or an input or value of the feature at hand.
    Def(DefId),
    /// A parameter or a loop's variable, by its depth.
    Local(usize, String),
    /// In a `valid` clause, the value that the clause is about.
    Own(DefId),
    Field(Box<Term>, DefId),
    Column(Box<Term>, TableId, usize),
    Call(DefId, Vec<Term>),
    /// The row with these keys, or its value if it has just one.
    Lookup(TableId, Vec<Term>),
    /// A table as a list of its rows, or of its values if it has one column.
    Rows(TableId),
    Unary(Unary, Box<Term>),
    Binary(Operator, Box<[Term; 2]>),
    /// A chain, with one more operand than it has relations.
    Compare(Vec<Relation>, Vec<Term>),
    If(Box<[Term; 3]>),
    List(Vec<Term>),
    /// A list made by a loop.
    Each(Box<Each>),
    /// The loop's value whose ranking is least.
    Best(Box<Each>),
    Search(Search, Box<Over>),
    BuiltIn(BuiltIn, Vec<Term>),
}

#[derive(Debug, Clone)]
pub(crate) struct Each {
    pub(crate) value: Term,
    pub(crate) bindings: Vec<(String, Term)>,
    pub(crate) filter: Option<Term>,
    pub(crate) ranking: Vec<Term>,
    pub(crate) otherwise: Option<Term>,
    /// The depth of its first variable.
    pub(crate) depth: usize,
    /// Whether it is the argument of `any`, where a false value is as good as none.
    pub(super) is_in_any: bool,
}

/// `value for variable in low..high`
#[derive(Debug, Clone)]
pub(crate) struct Over {
    pub(crate) value: Term,
    pub(crate) variable: String,
    pub(crate) low: Term,
    pub(crate) high: Term,
}

/// What is looked for over a continuous range.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, strum::IntoStaticStr, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Search {
    Min,
    Max,
    Root,
}

/// The built-in functions that are more than arithmetic on one number.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::EnumString, strum::VariantNames,
)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum BuiltIn {
    Min,
    Max,
    Sum,
    Count,
    Any,
    All,
    Join,
    First,
    Present,
    Defined,
    Stated,
    Matches,
    Undefined,
    Normal,
    Uniform,
    Triangular,
    Mean,
    Sd,
    Quantile,
    Share,
}

impl BuiltIn {
    pub(crate) fn is_draw(self) -> bool {
        matches!(self, Self::Normal | Self::Uniform | Self::Triangular)
    }

    pub(crate) fn is_statistic(self) -> bool {
        matches!(self, Self::Mean | Self::Sd | Self::Quantile | Self::Share)
    }
}

/// The functions of one number, by name.
pub(crate) const FUNCTIONS: [(&str, Unary); 15] = [
    ("abs", Unary::Abs),
    ("sqrt", Unary::Sqrt),
    ("exp", Unary::Exp),
    ("ln", Unary::Ln),
    ("log10", Unary::Log10),
    ("sin", Unary::Sin),
    ("cos", Unary::Cos),
    ("tan", Unary::Tan),
    ("asin", Unary::Asin),
    ("acos", Unary::Acos),
    ("atan", Unary::Atan),
    ("erf", Unary::Erf),
    ("floor", Unary::Floor),
    ("ceil", Unary::Ceil),
    ("round", Unary::Round),
];

/// The name of every built-in function.
pub(crate) fn function_names() -> impl Iterator<Item = &'static str> {
    let others = <BuiltIn as strum::VariantNames>::VARIANTS.iter().copied();
    FUNCTIONS
        .into_iter()
        .map(|(name, _)| name)
        .chain(others)
        .chain(["best", "root"])
}

/// Tells a term from every other, for as long as its formula stays where it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct TermKey(usize);

impl Term {
    pub(crate) fn key(&self) -> TermKey {
        TermKey(std::ptr::from_ref(self).addr())
    }

    /// The terms directly inside this one.
    pub(crate) fn children(&self) -> SmallVec<[&Self; 4]> {
        use TermKind as T;
        match &self.what {
            T::Number(..) | T::Pi | T::Bool(_) | T::Text(_) | T::None => SmallVec::new(),
            T::Def(_) | T::Local(..) | T::Own(_) | T::Rows(_) => SmallVec::new(),
            T::Field(inner, _) | T::Column(inner, ..) | T::Unary(_, inner) => smallvec![&**inner],
            T::Template(_, terms) | T::Call(_, terms) | T::Lookup(_, terms) => {
                terms.iter().collect()
            }
            T::Compare(_, terms) | T::List(terms) | T::BuiltIn(_, terms) => terms.iter().collect(),
            T::Binary(_, terms) => terms.iter().collect(),
            T::If(terms) => terms.iter().collect(),
            T::Search(_, over) => smallvec![&over.value, &over.low, &over.high],
            T::Each(each) | T::Best(each) => std::iter::once(&each.value)
                .chain(each.bindings.iter().map(|(_, list)| list))
                .chain(
                    each.filter
                        .iter()
                        .chain(&each.ranking)
                        .chain(&each.otherwise),
                )
                .collect(),
        }
    }

    /// The terms directly inside this one whose values it needs.
    pub(super) fn evaluated_children(&self) -> SmallVec<[&Self; 4]> {
        match &self.what {
            TermKind::BuiltIn(BuiltIn::Stated, inputs) => {
                inputs.iter().flat_map(Self::children).collect()
            }
            _ => self.children(),
        }
    }

    /// This term and every term inside it, in the order that they are read in.
    pub(crate) fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.children().into_iter().rev());
            Some(term)
        })
    }

    /// The declaration that this term itself names, if it names one.
    pub(crate) fn def(&self) -> Option<DefId> {
        match self.what {
            TermKind::Def(def) | TermKind::Field(_, def) | TermKind::Call(def, _) => Some(def),
            _ => None,
        }
    }
}
