//! Formulas as MathML.
//!
//! Browsers do not break a `<math>` element between lines. A formula is therefore a row of them,
//! split wherever a line may end.

mod row;

use minijinja::Value as Markup;

use self::row::{BREAK, bracketed, row};
use crate::base::stack::deeper;
use crate::language::syntax::ast::Precedence;
use crate::report::Math;

/// The most letters in an equation that stays on one line.
const LINE: usize = 72;

pub(crate) fn typeset(math: &Math) -> Markup {
    Markup::from_safe_string(block(math))
}

/// Sides that are equal. A long equation has its numbers on a second line, under its formula.
pub(crate) fn equation(sides: &[&Math]) -> Markup {
    let Some((name, rest)) = sides.split_first() else {
        return Markup::from("");
    };
    let letters: usize = sides.iter().map(|it| it.to_string().chars().count()).sum();
    let mut lines = String::new();
    for (at, side) in rest.iter().enumerate() {
        // The result follows its numbers on their line.
        let is_own_line = at == 1 && !matches!(side, Math::Value(_));
        let start = if is_own_line {
            "</span><span>"
        } else {
            "<wbr>"
        };
        lines += &format!(
            "{start}<math><mo form=\"infix\">=</mo></math>{}",
            side_of_equation(side)
        );
    }
    let class = if letters > LINE {
        "equation long"
    } else {
        "equation"
    };
    let name = format!("<span>{}</span>", block(name));
    let sides = format!(r#"<span class="sides"><span>{lines}</span></span>"#);
    Markup::from_safe_string(format!(r#"<span class="{class}">{name}{sides}</span>"#))
}

/// A condition has brackets, or its own signs would run on into the equation's.
fn side_of_equation(side: &Math) -> String {
    match side.precedence() {
        Precedence::Conditional => block(side),
        precedence => line(bracketed(side, precedence <= Precedence::Comparison)),
    }
}

fn line(row: String) -> String {
    format!("<math>{}</math>", row.replace(BREAK, "</math><wbr><math>"))
}

/// A whole formula, in which a choice is set out as cases.
fn block(mut math: &Math) -> String {
    let mut cases = String::new();
    while let Math::If(parts) = math {
        let [condition, then, otherwise] = &**parts;
        let then = deeper(|| block(then));
        cases += &format!(
            "<span>{then}</span><span>if {}</span>",
            line(row(condition))
        );
        math = otherwise;
    }
    match line(row(math)) {
        last if cases.is_empty() => last,
        last => {
            format!("<span class=\"cases\">{cases}<span>{last}</span><span>otherwise</span></span>")
        }
    }
}
