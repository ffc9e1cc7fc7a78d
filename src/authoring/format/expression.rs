//! The layout of formulas.

use super::INDENT;
use super::printer::{LINE, PrettyDoc, Printer, Spacing};
use super::tokens::SpacedToken;
use crate::language::syntax::ast::{Expr, ExprKind, Items, LoopExpr, Operator, Precedence};

impl<'a> Printer<'a> {
    /// A formula after `=`, `then` or `else`: on that line, or else indented on the next.
    pub(super) fn hanging(&mut self, expr: &Expr) -> PrettyDoc<'a> {
        let has_comment = self
            .peek(0)
            .is_some_and(|word| word.gap.comments().next().is_some());
        match expr.what {
            ExprKind::List(_) | ExprKind::Call(..) if !has_comment => {
                let bracketed = self.expression(expr);
                self.whole_or_opened(bracketed)
            }
            _ => (self.gap(LINE) + self.expression(expr))
                .nest(INDENT)
                .group(),
        }
    }

    pub(super) fn expression(&mut self, expr: &Expr) -> PrettyDoc<'a> {
        use ExprKind as E;
        match &expr.what {
            E::Number { .. } | E::Bool(_) | E::None | E::Name(_) => self.word(),
            E::Text(_) => self.strings(),
            E::Call(_, items) => self.word() + self.gap(Spacing::Tight) + self.items(items),
            E::List(items) => self.items(items),
            E::Field(owner, _) => self.expression(owner) + self.then(Spacing::Tight).nest(INDENT),
            E::Group(inner) if self.is_at("(") && matches!(inner.what, E::If(_)) => {
                self.enclosed(|printer| printer.expression(inner))
            }
            E::Group(inner) if self.is_at("(") => {
                let open = self.word();
                let inside = self.gap(Spacing::Tight) + self.expression(inner);
                open + inside.align() + self.then(Spacing::Tight)
            }
            E::Group(inner) | E::Negate(inner) => {
                self.word() + self.gap(Spacing::Tight) + self.expression(inner)
            }
            E::Not(inner) => self.word() + self.gap(Spacing::Space) + self.expression(inner),
            E::Binary(Operator::Power, operands) => self.power(operands),
            E::Binary(operator, _) => {
                let level = operator.precedence();
                self.chain(&operands(expr, level), level)
            }
            E::Compare(first, rest) => {
                let rest = rest.iter().map(|(_, operand)| operand);
                let all: Vec<&Expr> = std::iter::once(&**first).chain(rest).collect();
                self.chain(&all, Precedence::Comparison)
            }
            E::If(parts) => self.conditional(parts),
        }
    }

    fn power(&mut self, [base, exponent]: &[Expr; 2]) -> PrettyDoc<'a> {
        let base = self.expression(base);
        // `4 mm ^ 2` is 16 mm², and `4 mm^2` is 4 mm².
        let after_unit = self.peek(-1).is_some_and(SpacedToken::has_unit);
        let spacing = if after_unit {
            Spacing::Space
        } else {
            Spacing::Tight
        };
        base + self.then(spacing) + self.gap(spacing) + self.expression(exponent)
    }

    /// Operands of one precedence. Lines break before an operator: before each `and` or `or`, and
    /// before as few as possible of the others.
    fn chain(&mut self, operands: &[&Expr], level: Precedence) -> PrettyDoc<'a> {
        let Some((first, rest)) = operands.split_first() else {
            return self.nil();
        };
        let mut doc = self.expression(first);
        for operand in rest {
            let spacing = if self.would_be_inches() {
                Spacing::Break
            } else {
                LINE
            };
            let link = self.then(spacing) + self.gap(Spacing::Space) + self.expression(operand);
            doc += match level {
                Precedence::And | Precedence::Or => link.nest(INDENT),
                _ => link.nest(INDENT).group(),
            };
        }
        doc.group()
    }

    /// Whether the next token is an `in` that would read as the unit of the number before it.
    fn would_be_inches(&self) -> bool {
        let list_follows =
            |next: &SpacedToken<'_>| next.text == "[" && next.gap.comments().count() == 0;
        self.is_at("in")
            && self.peek(-1).is_some_and(SpacedToken::is_bare_number)
            && !self.peek(1).is_some_and(list_follows)
    }

    /// With an `else if`, each branch has a line of its own.
    fn conditional(&mut self, mut parts: &[Expr; 3]) -> PrettyDoc<'a> {
        let is_chain = matches!(parts[2].what, ExprKind::If(_));
        let spacing = if is_chain { Spacing::Break } else { LINE };
        let mut doc = self.nil();
        loop {
            let [condition, then, otherwise] = parts;
            let test = self.word() + self.gap(Spacing::Space) + self.expression(condition);
            let test = (test + self.then(Spacing::Space)).nest(INDENT);
            doc += self.branch(test, then) + self.then(spacing);
            match &otherwise.what {
                ExprKind::If(next) => parts = next,
                _ => return (doc + self.hanging(otherwise)).align().group(),
            }
            doc += self.gap(Spacing::Space);
        }
    }

    /// The value moves to the next line before the condition is split.
    fn branch(&mut self, test: PrettyDoc<'a>, value: &Expr) -> PrettyDoc<'a> {
        (test + (self.gap(LINE) + self.expression(value)).nest(INDENT)).group()
    }

    fn items(&mut self, items: &Items) -> PrettyDoc<'a> {
        match items {
            Items::Listed(items) => {
                self.listed(items, "", items.iter().all(is_short), Self::expression)
            }
            Items::Each(each) => self.enclosed(|printer| printer.each(each)),
        }
    }

    /// Brackets that take lines of their own if what they hold is too long.
    fn enclosed(&mut self, inside: impl FnOnce(&mut Self) -> PrettyDoc<'a>) -> PrettyDoc<'a> {
        let open = self.word();
        let inside = self.gap(Spacing::Or("")) + inside(self);
        (open + self.close(inside, Spacing::Or(""))).group()
    }

    fn each(&mut self, each: &LoopExpr) -> PrettyDoc<'a> {
        let mut doc = self.expression(&each.value);
        doc += self.part(&each.bindings, |printer, binding| {
            let mut doc =
                printer.word() + printer.then(Spacing::Space) + printer.gap(Spacing::Space);
            doc += printer.expression(&binding.source);
            if let Some(end) = &binding.end {
                let is_compound = |end: &Expr| matches!(end.what, ExprKind::Binary(..));
                let is_wide = is_compound(&binding.source) || is_compound(end);
                let spacing = if is_wide {
                    Spacing::Space
                } else {
                    Spacing::Tight
                };
                doc += printer.then(spacing) + printer.gap(spacing) + printer.expression(end);
            }
            doc
        });
        for part in [
            each.filter.as_slice(),
            &each.ranking,
            each.otherwise.as_slice(),
        ] {
            doc += self.part(part, Self::expression);
        }
        doc.group()
    }

    /// A loop's `for`, `where`, `by` or `else`, with the items that follow the word.
    fn part<T>(&mut self, items: &[T], item: fn(&mut Self, &T) -> PrettyDoc<'a>) -> PrettyDoc<'a> {
        let Some((first, rest)) = items.split_first() else {
            return self.nil();
        };
        let keyword = self.then(LINE);
        let mut doc = self.gap(Spacing::Space) + item(self, first);
        for next in rest {
            doc += self.then(Spacing::Tight) + (self.gap(LINE) + item(self, next)).nest(INDENT);
        }
        keyword + doc.group()
    }
}

/// The operands of a run of operators of one precedence, from left to right.
fn operands(mut expr: &Expr, level: Precedence) -> Vec<&Expr> {
    let mut operands = Vec::new();
    while let ExprKind::Binary(operator, pair) = &expr.what
        && operator.precedence() == level
    {
        operands.push(&pair[1]);
        expr = &pair[0];
    }
    operands.push(expr);
    operands.reverse();
    operands
}

fn is_short(expr: &Expr) -> bool {
    match &expr.what {
        ExprKind::Number { .. } | ExprKind::Bool(_) | ExprKind::Text(_) => true,
        ExprKind::Negate(inner) => is_short(inner),
        _ => false,
    }
}
