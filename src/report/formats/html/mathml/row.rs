//! A formula as a row of MathML elements, with a mark wherever a line may end.

use crate::base::stack::deeper;
use crate::base::units::Quantity;
use crate::language::syntax::ast::{Operator, Precedence};
use crate::report::formats::html::templates::escaped;
use crate::report::{Loop, Math, Value};

/// Marks where a line may end. Escaped text never holds it.
pub(super) const BREAK: &str = "\n";

pub(super) fn row(math: &Math) -> String {
    let operand = |inner: &Math| bracketed(inner, inner.precedence() <= Precedence::Comparison);
    deeper(|| match math {
        Math::Name(name) => identifier(name),
        Math::Value(value) => literal(value),
        Math::Negate(inner) => {
            let is_loose = inner.precedence() < Precedence::Sign;
            format!("<mo form=\"prefix\">−</mo>{}", bracketed(inner, is_loose))
        }
        Math::Not(inner) => format!("<mtext>not&nbsp;</mtext>{}", operand(inner)),
        Math::Binary(operator, operands) => binary(*operator, operands),
        Math::Compare(relations, operands) => {
            let rest = relations.iter().zip(&operands[1..]);
            let rest = rest.map(|(relation, next)| infix(Math::sign(*relation)) + &operand(next));
            operand(&operands[0]) + &rest.collect::<String>()
        }
        Math::Call(name, arguments) => call(name, arguments),
        Math::Part(whole, name) => {
            let is_loose = whole.precedence() < Precedence::Atom;
            format!("{}<mi>.{}</mi>", bracketed(whole, is_loose), escaped(name))
        }
        Math::If(parts) => {
            let [condition, then, otherwise] = parts.each_ref().map(row);
            format!(
                "<mtext>if&nbsp;</mtext>{condition}{}{then}{}{otherwise}",
                word("then"),
                word("else")
            )
        }
        Math::List(items) => fenced(['[', ']'], &commas(items.iter().map(row))),
        Math::Loop(it) => looped(it),
        Math::Source(text) => sentence(text),
    })
}

fn binary(operator: Operator, operands: &[Math; 2]) -> String {
    let [left, right] = operands;
    let is_fraction = |it: &Math| matches!(it, Math::Binary(Operator::Divide, _));
    let [on_left, on_right] = Math::brackets(operator, operands);
    let sign = match operator {
        Operator::Divide => {
            return format!(
                "<mfrac>{}{}</mfrac>",
                unbreakable(&row(left)),
                unbreakable(&row(right))
            );
        }
        Operator::Power => {
            // Without brackets, the square of a sum would read as a sum of squares.
            let is_open = has_power_of_ten(left) || matches!(left, Math::Loop(_));
            return format!(
                "<msup>{}{}</msup>",
                unbreakable(&bracketed(left, on_left || is_open)),
                unbreakable(&row(right))
            );
        }
        Operator::Add => infix("+"),
        Operator::Subtract => infix("−"),
        Operator::Multiply => infix("⋅"),
        Operator::In => infix("∈"),
        Operator::NotIn => infix("∉"),
        Operator::And => word("and"),
        Operator::Or => {
            // Few readers know that `and` binds the tighter.
            let side = |side: &Math| {
                bracketed(
                    side,
                    matches!(side, Math::Binary(Operator::And, _) | Math::If(_)),
                )
            };
            return side(left) + &word("or") + &side(right);
        }
    };
    // A fraction's bar holds it together.
    bracketed(left, on_left) + &sign + &bracketed(right, on_right && !is_fraction(right))
}

fn has_power_of_ten(math: &Math) -> bool {
    matches!(math, Math::Value(Value::Quantity(it)) if it.number().contains('e'))
}

fn call(name: &str, arguments: &[Math]) -> String {
    let inside = commas(arguments.iter().map(row));
    match (name, arguments) {
        ("sqrt", [_]) => format!("<msqrt>{}</msqrt>", unbreakable(&inside)),
        ("abs", [_]) => fenced(['|', '|'], &inside),
        ("floor", [_]) => fenced(['⌊', '⌋'], &inside),
        ("ceil", [_]) => fenced(['⌈', '⌉'], &inside),
        ("log10", [_]) => format!(
            "<msub><mtext>log</mtext><mn>10</mn></msub>{}",
            fenced(['(', ')'], &inside)
        ),
        _ => format!(
            "<mtext>{}</mtext>{}",
            escaped(name),
            fenced(['(', ')'], &inside)
        ),
    }
}

fn looped(it: &Loop) -> String {
    let parts = |parts: &[Math]| commas(parts.iter().map(row));
    if let (Some("sum"), [(_, bindings)]) = (it.function, &it.clauses[..]) {
        let under = unbreakable(&parts(bindings));
        return format!(
            "<munder><mo>∑</mo>{under}</munder>{}",
            bracketed(&it.value, true)
        );
    }
    let clauses = it
        .clauses
        .iter()
        .map(|(start, rest)| word(start) + &parts(rest));
    let inside = row(&it.value) + &clauses.collect::<String>();
    match it.function {
        Some(name) => format!("<mtext>{name}</mtext>{}", fenced(['(', ')'], &inside)),
        None => fenced(['[', ']'], &inside),
    }
}

/// A name, with an index such as the `1` of `M1` or the `min` of `fit_min` as a subscript.
fn identifier(name: &str) -> String {
    let is_letter = |text: &str| text.chars().count() == 1;
    let is_index = |&(stem, index): &(&str, &str)| {
        let own = stem.rsplit('.').next().unwrap_or(stem);
        !own.is_empty()
            && !index.is_empty()
            && !index.contains('.')
            && (is_letter(own) || is_letter(index) || ["min", "max"].contains(&index))
    };
    let numbered = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let numbered = Some(numbered).filter(|(stem, index)| is_letter(stem) && !index.is_empty());
    match name.rsplit_once('_').filter(is_index).or(numbered) {
        Some((stem, index)) => format!(
            "<msub><mi>{}</mi><mtext>{}</mtext></msub>",
            escaped(stem),
            escaped(index)
        ),
        None => format!("<mi>{}</mi>", escaped(name)),
    }
}

fn literal(value: &Value) -> String {
    match value {
        Value::Quantity(it) => quantity(it),
        Value::Text(text) => sentence(&format!("“{text}”")),
        Value::Bool(holds) => format!("<mtext>{holds}</mtext>"),
        Value::List(items) => fenced(['[', ']'], &commas(items.iter().map(literal))),
    }
}

fn quantity(quantity: &Quantity) -> String {
    let number = quantity.number().replace('-', "−");
    let number = match number.split_once('e') {
        Some((digits, power)) => {
            format!("<mn>{digits}</mn><mo>×</mo><msup><mn>10</mn><mn>{power}</mn></msup>")
        }
        None => format!("<mn>{number}</mn>"),
    };
    let space = if ["", "°"].contains(&quantity.unit.as_str()) {
        ""
    } else {
        "<mspace width=\"0.22em\"/>"
    };
    format!("{number}{space}{}", unit(&quantity.unit))
}

/// A unit is upright, with its powers raised.
fn unit(symbol: &str) -> String {
    let text = |text: &str| format!("<mtext>{}</mtext>", escaped(&text.replace('*', "·")));
    let Some((base, rest)) = symbol.split_once('^') else {
        return if symbol.is_empty() {
            String::new()
        } else {
            text(symbol)
        };
    };
    let end = if rest.starts_with('(') {
        rest.find(')').map(|at| at + 1)
    } else {
        rest.find(['*', '/', '·', ')'])
    };
    let (power, rest) = rest.split_at(end.unwrap_or(rest.len()));
    let power = escaped(&power.trim_matches(['(', ')']).replace('-', "−"));
    format!("<msup>{}<mn>{power}</mn></msup>{}", text(base), unit(rest))
}

fn infix(sign: &str) -> String {
    format!("{BREAK}<mo form=\"infix\">{}</mo>", escaped(sign))
}

fn word(word: &str) -> String {
    format!("{BREAK}<mtext>&ensp;{word}&ensp;</mtext>")
}

/// Text, which may be split between its words.
fn sentence(text: &str) -> String {
    let words = escaped(text).replace(' ', &format!("&nbsp;</mtext>{BREAK}<mtext>"));
    format!("<mtext>{words}</mtext>")
}

fn commas(items: impl Iterator<Item = String>) -> String {
    items
        .collect::<Vec<_>>()
        .join(&format!("<mtext>,&nbsp;</mtext>{BREAK}"))
}

/// One element, which is never split.
fn unbreakable(row: &str) -> String {
    format!("<mrow>{}</mrow>", row.replace(BREAK, ""))
}

pub(super) fn bracketed(math: &Math, is_needed: bool) -> String {
    if is_needed {
        fenced(['(', ')'], &row(math))
    } else {
        row(math)
    }
}

/// Brackets grow only within one element, so those around a fraction are never split.
fn fenced([open, close]: [char; 2], inside: &str) -> String {
    if inside.contains("<mfrac>") {
        unbreakable(&format!("<mo>{open}</mo>{inside}<mo>{close}</mo>"))
    } else {
        format!("<mtext>{open}</mtext>{inside}<mtext>{close}</mtext>")
    }
}
