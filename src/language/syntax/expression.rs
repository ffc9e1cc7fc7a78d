//! Builds expressions, and settles precedence.

use super::Rule;
use super::ast::{
    Binding, Expr, ExprKind, Items, LoopExpr, Operator, Precedence, Relation, TextPart,
};
use super::node::{Children, SyntaxNode};

pub(super) fn build(node: SyntaxNode<'_>) -> Option<Expr> {
    climb(&mut node.children(), Precedence::Conditional)
}

/// Builds the next expression among `children`.
pub(super) fn next(children: &mut Children<'_>) -> Option<Expr> {
    build(children.seek(Rule::expr)?)
}

/// Builds every remaining expression among `children`.
pub(super) fn all(children: Children<'_>) -> Option<Vec<Expr>> {
    children.only(Rule::expr).map(build).collect()
}

enum Infix {
    Operator(Operator),
    Relation(Relation),
}

fn peek_infix(tokens: &Children<'_>) -> Option<(Infix, Precedence)> {
    let text = tokens.peek()?.text();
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
fn climb(tokens: &mut Children<'_>, floor: Precedence) -> Option<Expr> {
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

fn operand(tokens: &mut Children<'_>) -> Option<Expr> {
    let first = tokens.next()?;
    if first.rule() == Rule::prefix {
        let (wrap, floor): (fn(_) -> _, _) = match first.text() {
            "not" => (ExprKind::Not, Precedence::Not),
            "+" => (ExprKind::Group, Precedence::Sign),
            _ => (ExprKind::Negate, Precedence::Sign),
        };
        let inner = climb(tokens, floor)?;
        let span = first.span().to(inner.span);
        return Some(Expr {
            what: wrap(Box::new(inner)),
            span,
        });
    }
    let mut expr = primary(first)?;
    while let Some(field) = tokens.next_if(Rule::field) {
        let name = field.children().word(Rule::name)?;
        expr = Expr {
            span: expr.span.to(name.span),
            what: ExprKind::Field(Box::new(expr), name),
        };
    }
    Some(expr)
}

pub(super) fn primary(node: SyntaxNode<'_>) -> Option<Expr> {
    let rule = node.rule();
    let text = node.text();
    let span = node.tight_span();
    let mut children = node.children();
    let what = match rule {
        Rule::quantity => ExprKind::Number {
            value: children.seek(Rule::number)?.text().parse().ok()?,
            unit: children.word(Rule::unit),
        },
        Rule::constant => text.parse().map_or(ExprKind::None, ExprKind::Bool),
        Rule::text => ExprKind::Text(text_parts(children)?),
        Rule::group => ExprKind::Group(Box::new(next(&mut children)?)),
        Rule::list => ExprKind::List(items(children)?),
        Rule::conditional => ExprKind::If(all(children)?.try_into().ok()?),
        Rule::reference => {
            let path = children.seek(Rule::path)?.path()?;
            match children.seek(Rule::arguments) {
                Some(arguments) => ExprKind::Call(path, items(arguments.children())?),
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
        .only(Rule::template)
        .flat_map(SyntaxNode::children)
    {
        match (part.rule(), parts.last_mut()) {
            (Rule::characters, Some(TextPart::Characters(before))) => part.unescape_into(before),
            (Rule::characters, _) => {
                let mut text = String::new();
                part.unescape_into(&mut text);
                parts.push(TextPart::Characters(text));
            }
            (Rule::hole, _) => parts.push(TextPart::Hole(next(&mut part.children())?)),
            _ => {}
        }
    }
    Some(parts)
}

fn items(children: Children<'_>) -> Option<Items> {
    let mut listed = Vec::new();
    for child in children {
        match child.rule() {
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
    for part in node.children() {
        let rule = part.rule();
        let mut children = part.children();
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
