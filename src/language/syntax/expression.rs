//! Builds expressions, and settles precedence.

use std::iter::Peekable;

use pest::iterators::Pairs;

use super::Rule;
use super::ast::{
    Binding, Expr, ExprKind, Items, LoopExpr, Operator, Precedence, Relation, TextPart,
};
use super::pairs::{self, Children, SyntaxNode};

pub(super) fn build(node: SyntaxNode<'_>) -> Option<Expr> {
    climb(&mut node.into_inner().peekable(), Precedence::Conditional)
}

/// Builds the next expression among `children`.
pub(super) fn next(children: &mut Children<'_>) -> Option<Expr> {
    build(children.find(Rule::expr)?)
}

/// Builds every remaining expression among `children`.
pub(super) fn all(children: Children<'_>) -> Option<Vec<Expr>> {
    children.all(Rule::expr).map(build).collect()
}

type Tokens<'a> = Peekable<Pairs<'a, Rule>>;

enum Infix {
    Operator(Operator),
    Relation(Relation),
}

fn peek_infix(tokens: &mut Tokens<'_>) -> Option<(Infix, Precedence)> {
    let text = tokens.peek()?.as_str();
    if let Ok(relation) = text.parse() {
        return Some((Infix::Relation(relation), Precedence::Comparison));
    }
    let operator = if text.starts_with("not") {
        Operator::NotIn
    } else {
        text.parse().ok()?
    };
    Some((Infix::Operator(operator), operator.precedence()))
}

/// Builds the longest expression whose operators all bind tighter than `floor`.
fn climb(tokens: &mut Tokens<'_>, floor: Precedence) -> Option<Expr> {
    let mut left = operand(tokens)?;
    while let Some((infix, precedence)) = peek_infix(tokens)
        && precedence > floor
    {
        tokens.next();
        // `^` alone groups to the right.
        let right = climb(tokens, precedence.min(Precedence::Sign))?;
        let span = left.span.to(right.span);
        let what = match (infix, left) {
            (Infix::Operator(operator), left) => {
                ExprKind::Binary(operator, Box::new([left, right]))
            }
            (
                Infix::Relation(relation),
                Expr {
                    what: ExprKind::Compare(first, mut rest),
                    ..
                },
            ) => {
                rest.push((relation, right));
                ExprKind::Compare(first, rest)
            }
            (Infix::Relation(relation), left) => {
                ExprKind::Compare(Box::new(left), vec![(relation, right)])
            }
        };
        left = Expr { what, span };
    }
    Some(left)
}

fn operand(tokens: &mut Tokens<'_>) -> Option<Expr> {
    let first = tokens.next()?;
    if first.as_rule() == Rule::prefix {
        let (wrap, floor): (fn(_) -> _, _) = match first.as_str() {
            "not" => (ExprKind::Not, Precedence::Not),
            "+" => (ExprKind::Group, Precedence::Sign),
            _ => (ExprKind::Negate, Precedence::Sign),
        };
        let inner = climb(tokens, floor)?;
        let span = pairs::span(&first).to(inner.span);
        return Some(Expr {
            what: wrap(Box::new(inner)),
            span,
        });
    }
    let mut expr = primary(first)?;
    while let Some(field) = tokens.next_if(|token| token.as_rule() == Rule::field) {
        let name = Children::of(field).word(Rule::name)?;
        expr = Expr {
            span: expr.span.to(name.span),
            what: ExprKind::Field(Box::new(expr), name),
        };
    }
    Some(expr)
}

pub(super) fn primary(node: SyntaxNode<'_>) -> Option<Expr> {
    let rule = node.as_rule();
    let text = node.as_str();
    let span = pairs::tight_span(&node);
    let mut children = Children::of(node);
    let what = match rule {
        Rule::quantity => ExprKind::Number {
            value: children.find(Rule::number)?.as_str().parse().ok()?,
            unit: children.word(Rule::unit),
        },
        Rule::constant => text.parse().map_or(ExprKind::None, ExprKind::Bool),
        Rule::text => ExprKind::Text(text_parts(children)?),
        Rule::group => ExprKind::Group(Box::new(next(&mut children)?)),
        Rule::list => ExprKind::List(items(children)?),
        Rule::conditional => ExprKind::If(all(children)?.try_into().ok()?),
        Rule::reference => {
            let path = pairs::path(children.find(Rule::path)?)?;
            match children.find(Rule::arguments) {
                Some(arguments) => ExprKind::Call(path, items(Children::of(arguments))?),
                None => ExprKind::Name(path),
            }
        }
        _ => return None,
    };
    Some(Expr { what, span })
}

fn text_parts(templates: Children<'_>) -> Option<Vec<TextPart>> {
    let mut parts = Vec::new();
    for part in templates
        .all(Rule::template)
        .flat_map(SyntaxNode::into_inner)
    {
        match (part.as_rule(), parts.last_mut()) {
            (Rule::characters, Some(TextPart::Characters(before))) => {
                before.push_str(&pairs::unescape(part.as_str()));
            }
            (Rule::characters, _) => {
                parts.push(TextPart::Characters(pairs::unescape(part.as_str())))
            }
            (Rule::hole, _) => parts.push(TextPart::Hole(next(&mut Children::of(part))?)),
            _ => {}
        }
    }
    Some(parts)
}

fn items(children: Children<'_>) -> Option<Items> {
    let mut listed = Vec::new();
    for child in children.rest() {
        match child.as_rule() {
            Rule::expr => listed.push(build(child)?),
            Rule::each => return Some(Items::Each(Box::new(each(listed.pop()?, child)?))),
            _ => {}
        }
    }
    Some(Items::Listed(listed))
}

fn each(value: Expr, node: SyntaxNode<'_>) -> Option<LoopExpr> {
    let mut each = LoopExpr {
        value,
        bindings: Vec::new(),
        filter: None,
        ranking: Vec::new(),
        otherwise: None,
    };
    for part in node.into_inner() {
        let rule = part.as_rule();
        let mut children = Children::of(part);
        match rule {
            Rule::binding => each.bindings.push(Binding {
                name: children.word(Rule::name)?,
                source: next(&mut children)?,
                end: next(&mut children),
            }),
            Rule::filter => each.filter = Some(next(&mut children)?),
            Rule::ranking => each.ranking = all(children)?,
            Rule::otherwise => each.otherwise = Some(next(&mut children)?),
            _ => {}
        }
    }
    Some(each)
}
