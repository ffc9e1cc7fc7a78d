//! The rules language as it is written: from text to a syntax tree.
//!
//! Nothing here knows what a name means or what a unit measures.

pub(crate) mod ast;
mod bounds;
mod declaration;
mod error;
mod expression;
mod grammar;
pub(crate) mod lexeme;
mod node;
mod prepared;
mod token;

use std::sync::Arc;

use crate::base::source::{Diagnostic, Source};
use crate::base::stack;
pub(crate) use bounds::too_long;
use grammar::Rule;
use node::Children;
pub(crate) use token::{Token, TokenClass};

/// Parses a `.rules` file. What cannot be parsed is reported and left out, and the rest is kept.
pub(crate) fn parse_file(source: &Arc<Source>) -> (ast::RulesFile, Vec<Diagnostic>) {
    let mut builder = declaration::TreeBuilder::new(source);
    let items = match prepared::tree_of(source.text()) {
        Some(tree) => Ok(builder.items(Children::new(source.text(), tree))),
        None => parse(source, Rule::file, |nodes| Some(builder.items(nodes))),
    };
    let (unparsed, mut errors) = builder.finish();
    let is_complete = items.is_ok();
    let items = items.unwrap_or_else(|error| {
        errors.push(error);
        Vec::new()
    });
    (
        ast::RulesFile {
            source: Arc::clone(source),
            items,
            unparsed,
            is_complete,
        },
        errors,
    )
}

/// Parses a text that holds one expression.
pub(crate) fn parse_expression(source: &Arc<Source>) -> Result<ast::Expr, Diagnostic> {
    parse(source, Rule::lone_expr, |mut nodes| {
        expression::build(nodes.next()?)
    })
}

/// The tokens of a `.rules` file that has no syntax errors.
pub(crate) fn tokens(source: &Arc<Source>) -> Result<Vec<Token>, Diagnostic> {
    parse(source, Rule::file, |nodes| {
        let mut tokens = Vec::new();
        for node in nodes {
            token::collect(node, &mut tokens);
        }
        Some(tokens)
    })
}

fn parse<T>(
    source: &Arc<Source>,
    rule: Rule,
    build: impl FnOnce(Children<'_>) -> Option<T>,
) -> Result<T, Diagnostic> {
    let levels = bounds::check(source)?;
    // The parser recurses, as deep as `bounds` has just allowed.
    stack::for_levels(levels, || {
        let tree = grammar::parse(rule, source.text());
        let tree = tree.map_err(|error| error::describe(source, 0, &error))?;
        build(Children::new(source.text(), &tree)).ok_or_else(|| error::unreadable(source.at(0..0)))
    })
}
