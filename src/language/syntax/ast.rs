//! The syntax tree. Every node has the span of its text.

use std::sync::Arc;

use crate::base::math::{Binary, agree, at_most};
use crate::base::source::{Source, Span};

#[derive(Debug)]
pub(crate) struct RulesFile {
    pub(crate) source: Arc<Source>,
    pub(crate) items: Vec<Item>,
    /// The names declared in text that could not be parsed. Using one is not a second error.
    pub(crate) unparsed: Vec<String>,
    /// False if the file was refused as a whole, so that nothing is known of what it declares.
    pub(crate) is_complete: bool,
}

/// A word or a string, with its place.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Word {
    pub(crate) text: String,
    pub(crate) span: Span,
}

/// A name, perhaps with the ruleset that owns it: `fits::crush`.
#[derive(Debug, Clone)]
pub(crate) struct Path {
    pub(crate) owner: Option<Word>,
    pub(crate) name: Word,
}

/// A declaration with the `##` comment above it.
#[derive(Debug)]
pub(crate) struct Documented<T> {
    pub(crate) what: T,
    pub(crate) doc: String,
}

pub(crate) type Item = Documented<ItemKind>;
pub(crate) type Member = Documented<MemberKind>;

#[derive(Debug)]
pub(crate) enum ItemKind {
    Use(Word),
    Enum {
        name: Word,
        variants: Vec<Word>,
    },
    Dimension {
        name: Word,
        definition: Expr,
    },
    /// A constant or a function.
    Definition(Definition),
    Kind {
        name: Word,
        members: Vec<Member>,
    },
    Extend {
        kind: Path,
        members: Vec<Member>,
    },
    /// `override target = value`, or `override target.member = value`.
    Override {
        target: Path,
        member: Option<Word>,
        value: Expr,
        reason: Word,
    },
    OverrideRule {
        ruleset: Word,
        rule: RuleDeclaration,
        reason: Word,
    },
}

#[derive(Debug)]
pub(crate) enum MemberKind {
    /// An input or a `let`.
    Definition(Box<Definition>),
    Rule(RuleDeclaration),
}

/// Anything that gives a name to a value: `input`, `let` or `fn`.
#[derive(Debug)]
pub(crate) struct Definition {
    pub(crate) form: DefinitionKind,
    pub(crate) name: Word,
    pub(crate) ty: Option<TypeName>,
    /// The formula, or an input's default.
    pub(crate) value: Option<Expr>,
    pub(crate) clauses: Vec<Clause>,
}

#[derive(Debug)]
pub(crate) enum DefinitionKind {
    Input { optional: bool },
    Let,
    Function(Vec<(Word, TypeName)>),
}

/// A type. Derived dimensions such as `stress / length` are parsed as expressions.
#[derive(Debug)]
pub(crate) struct TypeName {
    pub(crate) list: bool,
    pub(crate) element: Expr,
}

/// The keyword of a declaration that has clauses.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum RuleForm {
    Rule,
    /// It gives no verdict, and names the features that a check would need more data for.
    Unchecked,
}

#[derive(Debug)]
pub(crate) struct RuleDeclaration {
    pub(crate) form: RuleForm,
    pub(crate) name: Word,
    pub(crate) clauses: Vec<Clause>,
    /// False if a clause could not be parsed.
    pub(crate) is_complete: bool,
}

#[derive(Debug)]
pub(crate) struct Clause {
    pub(crate) what: ClauseKind,
    pub(crate) span: Span,
}

#[derive(Debug, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum ClauseKind {
    Valid {
        condition: Expr,
        otherwise: Option<Expr>,
    },
    Cite(Word),
    Standing {
        level: Word,
        reason: Option<Word>,
    },
    Unit(Word),
    Chosen,
    Title(Word),
    Severity(Word),
    When(Expr),
    Require(Expr),
    Message(Expr),
    Advice(Expr),
    Fix {
        input: Expr,
        choices: Option<Expr>,
    },
    At(Expr),
    Plot {
        shape: Word,
        arguments: Vec<Expr>,
    },
    Once,
    What {
        one: Word,
        several: Word,
    },
    Needs(Word),
}

#[derive(Debug)]
pub(crate) struct Expr {
    pub(crate) what: ExprKind,
    pub(crate) span: Span,
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    Number {
        value: f64,
        unit: Option<Word>,
    },
    Bool(bool),
    None,
    Text(Vec<TextPart>),
    Name(Path),
    Call(Path, Items),
    List(Items),
    Field(Box<Expr>, Word),
    /// Brackets, or a leading plus.
    Group(Box<Expr>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Operator, Box<[Expr; 2]>),
    /// `a < b <= c`: the first operand, then each relation with the next.
    Compare(Box<Expr>, Vec<(Relation, Expr)>),
    If(Box<[Expr; 3]>),
}

#[derive(Debug)]
pub(crate) enum TextPart {
    Characters(String),
    Hole(Expr),
}

/// What stands between the brackets of a call or a list.
#[derive(Debug)]
pub(crate) enum Items {
    Listed(Vec<Expr>),
    Each(Box<LoopExpr>),
}

/// `value for x in xs where … by … else …`
#[derive(Debug)]
pub(crate) struct LoopExpr {
    pub(crate) value: Expr,
    pub(crate) bindings: Vec<Binding>,
    pub(crate) filter: Option<Expr>,
    pub(crate) ranking: Vec<Expr>,
    pub(crate) otherwise: Option<Expr>,
}

/// `name in source`, or `name in source..end`.
#[derive(Debug)]
pub(crate) struct Binding {
    pub(crate) name: Word,
    pub(crate) source: Expr,
    pub(crate) end: Option<Expr>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, strum::IntoStaticStr, strum::EnumString)]
pub(crate) enum Operator {
    #[strum(to_string = "+")]
    Add,
    #[strum(to_string = "-", serialize = "−")]
    Subtract,
    #[strum(to_string = "*", serialize = "·", serialize = "×")]
    Multiply,
    #[strum(to_string = "/")]
    Divide,
    #[strum(to_string = "^")]
    Power,
    #[strum(to_string = "and")]
    And,
    #[strum(to_string = "or")]
    Or,
    #[strum(to_string = "in")]
    In,
    #[strum(to_string = "not in")]
    NotIn,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, strum::IntoStaticStr, strum::EnumString)]
pub(crate) enum Relation {
    #[strum(to_string = "<")]
    Less,
    #[strum(to_string = "<=", serialize = "≤")]
    AtMost,
    #[strum(to_string = ">")]
    Greater,
    #[strum(to_string = ">=", serialize = "≥")]
    AtLeast,
    #[strum(to_string = "==")]
    Equal,
    #[strum(to_string = "!=", serialize = "≠")]
    Unequal,
}

impl Relation {
    pub(crate) fn holds(self, a: f64, b: f64) -> bool {
        match self {
            Self::Less => !at_most(b, a),
            Self::AtMost => at_most(a, b),
            Self::Greater => !at_most(a, b),
            Self::AtLeast => at_most(b, a),
            Self::Equal => agree(a, b),
            Self::Unequal => !agree(a, b),
        }
    }

    /// The relation that says the same with its operands exchanged.
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            Self::Equal | Self::Unequal => self,
        }
    }

    /// The relation that holds exactly when this one does not.
    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
        }
    }
}

/// How tightly each kind of expression binds, loosest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Conditional,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

impl Operator {
    /// The operation on two values that this is. `in` is not one.
    pub(crate) fn arithmetic(self) -> Option<Binary> {
        Some(match self {
            Self::Add => Binary::Add,
            Self::Subtract => Binary::Subtract,
            Self::Multiply => Binary::Multiply,
            Self::Divide => Binary::Divide,
            Self::Power => Binary::Power,
            Self::And => Binary::And,
            Self::Or => Binary::Or,
            Self::In | Self::NotIn => return None,
        })
    }

    pub(crate) fn precedence(self) -> Precedence {
        match self {
            Self::Or => Precedence::Or,
            Self::And => Precedence::And,
            Self::In | Self::NotIn => Precedence::Comparison,
            Self::Add | Self::Subtract => Precedence::Sum,
            Self::Multiply | Self::Divide => Precedence::Product,
            Self::Power => Precedence::Power,
        }
    }
}
