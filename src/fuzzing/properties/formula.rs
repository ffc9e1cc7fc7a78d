//! Random formulas, and a plain evaluator for them that follows the language manual and shares no
//! code with the engine.

use std::fmt;

use proptest::prelude::*;

use crate::engine::analysis::Verdict;

pub(super) const INPUTS: [&str; 3] = ["a", "b", "c"];
pub(super) type Inputs = [Option<f64>; 3];

/// A value, or the verdict that its absence leads to.
type OrVerdict<T> = Result<T, Verdict>;

#[derive(Debug, Clone)]
pub(super) enum Number {
    Input(usize),
    Plain(f64),
    Function(&'static str, Box<Number>),
    Operation(&'static str, Box<[Number; 2]>),
    If(Box<Predicate>, Box<[Number; 2]>),
}

#[derive(Debug, Clone)]
pub(super) enum Predicate {
    Compare(&'static str, [Number; 2]),
    Logic(&'static str, Box<[Predicate; 2]>),
    Not(Box<Predicate>),
}

fn comparison(side: impl Strategy<Value = Number> + Clone) -> impl Strategy<Value = Predicate> {
    (
        prop::sample::select(&["<", "<=", ">", ">=", "==", "!="][..]),
        [side.clone(), side],
    )
        .prop_map(|(relation, sides)| Predicate::Compare(relation, sides))
}

pub(super) fn number() -> BoxedStrategy<Number> {
    const FUNCTIONS: &[&str] = &["-", "abs", "sqrt", "exp", "ln", "floor", "square"];
    const OPERATIONS: &[&str] = &["+", "-", "*", "/", "min", "max"];
    let input = (0..3_usize).prop_map(Number::Input);
    let plain = (0..=24).prop_map(|it| Number::Plain(f64::from(it) / 8.0));
    let leaf = prop_oneof![3 => input, 1 => plain];
    let grown = leaf.prop_recursive(4, 12, 2, |inner| {
        let pair = || [inner.clone(), inner.clone()].prop_map(Box::new);
        let function = (prop::sample::select(FUNCTIONS), inner.clone())
            .prop_map(|(name, x)| Number::Function(name, Box::new(x)));
        let operation = (prop::sample::select(OPERATIONS), pair())
            .prop_map(|(name, pair)| Number::Operation(name, pair));
        let choice = (comparison(inner.clone()), pair())
            .prop_map(|(condition, pair)| Number::If(Box::new(condition), pair));
        prop_oneof![2 => function, 5 => operation, 1 => choice]
    });
    grown.boxed()
}

pub(super) fn condition() -> impl Strategy<Value = Predicate> {
    comparison(number()).prop_recursive(2, 3, 2, |inner| {
        let name = prop::sample::select(&["and", "or"][..]);
        let logic = (name, [inner.clone(), inner.clone()])
            .prop_map(|(name, pair)| Predicate::Logic(name, Box::new(pair)));
        let not = inner.prop_map(|it| Predicate::Not(Box::new(it)));
        prop_oneof![3 => logic, 1 => not]
    })
}

fn equal(a: f64, b: f64) -> bool {
    (a - b).abs() <= 5e-10 * a.abs().max(b.abs())
}

/// Where one is missing and the other out of range, the result is missing.
fn both<T>(a: OrVerdict<T>, b: OrVerdict<T>) -> OrVerdict<(T, T)> {
    match (a, b) {
        (Ok(a), Ok(b)) => Ok((a, b)),
        (Err(Verdict::Missing), _) | (_, Err(Verdict::Missing)) => Err(Verdict::Missing),
        _ => Err(Verdict::OutOfRange),
    }
}

impl Number {
    fn value(&self, inputs: &Inputs) -> OrVerdict<f64> {
        let value = match self {
            Self::Input(at) => inputs[*at].ok_or(Verdict::Missing)?,
            Self::Plain(value) => *value,
            Self::If(condition, branches) => {
                branches[usize::from(!condition.value(inputs)?)].value(inputs)?
            }
            Self::Function(name, x) => match (*name, x.value(inputs)?) {
                ("-", x) => -x,
                ("abs", x) => x.abs(),
                ("sqrt", x) => x.sqrt(),
                ("exp", x) => x.exp(),
                ("ln", x) if equal(x, 1.0) => 0.0,
                ("ln", x) => x.ln(),
                ("floor", x) if equal(x, x.round()) => x.round(),
                ("floor", x) => x.floor(),
                (_, x) => x * x,
            },
            Self::Operation(name, pair) => {
                match (*name, both(pair[0].value(inputs), pair[1].value(inputs))?) {
                    ("+", (a, b)) if equal(a, -b) => 0.0,
                    ("-", (a, b)) if equal(a, b) => 0.0,
                    ("+", (a, b)) => a + b,
                    ("-", (a, b)) => a - b,
                    ("*", (a, b)) => a * b,
                    ("/", (a, b)) => a / b,
                    ("min", (a, b)) => a.min(b),
                    (_, (a, b)) => a.max(b),
                }
            }
        };
        if value.is_finite() {
            Ok(value)
        } else {
            Err(Verdict::OutOfRange)
        }
    }
}

impl Predicate {
    pub(super) fn at_most(side: Number, limit: f64) -> Self {
        Self::Compare("<=", [side, Number::Plain(limit)])
    }

    pub(super) fn verdict(&self, inputs: &Inputs) -> Verdict {
        self.value(inputs).map_or_else(
            |undecided| undecided,
            |holds| if holds { Verdict::Pass } else { Verdict::Fail },
        )
    }

    fn value(&self, inputs: &Inputs) -> OrVerdict<bool> {
        match self {
            Self::Not(inner) => Ok(!inner.value(inputs)?),
            Self::Compare(relation, [a, b]) => {
                let (a, b) = both(a.value(inputs), b.value(inputs))?;
                Ok(match *relation {
                    _ if equal(a, b) => ["<=", ">=", "=="].contains(relation),
                    "<" | "<=" => a < b,
                    ">" | ">=" => a > b,
                    relation => relation == "!=",
                })
            }
            Self::Logic(name, pair) => {
                let decisive = *name == "or";
                let [a, b] = pair.each_ref().map(|side| side.value(inputs));
                if [a, b].contains(&Ok(decisive)) {
                    Ok(decisive)
                } else {
                    both(a, b).map(|_| !decisive)
                }
            }
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(at) => f.write_str(INPUTS[*at]),
            Self::Plain(value) => write!(f, "({value})"),
            Self::Function("square", x) => write!(f, "(({x})^2)"),
            Self::Function(name, x) => write!(f, "({name}({x}))"),
            Self::Operation(name @ ("min" | "max"), pair) => {
                write!(f, "{name}({}, {})", pair[0], pair[1])
            }
            Self::Operation(name, pair) => write!(f, "({} {name} {})", pair[0], pair[1]),
            Self::If(condition, pair) => {
                write!(f, "(if {condition} then {} else {})", pair[0], pair[1])
            }
        }
    }
}

impl fmt::Display for Predicate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Compare(relation, [a, b]) => write!(f, "({a} {relation} {b})"),
            Self::Logic(name, pair) => write!(f, "({} {name} {})", pair[0], pair[1]),
            Self::Not(inner) => write!(f, "(not {inner})"),
        }
    }
}
