//! The rules language as it is written: from text to a syntax tree.
//!
//! Nothing here knows what a name means or what a unit measures.

pub(crate) mod ast;
mod bounds;
mod declaration;
mod error;
mod expression;
pub(crate) mod lexeme;
mod pairs;
mod token;

use std::sync::Arc;

use pest::Parser as _;

use crate::base::source::{Diagnostic, Source};
use crate::base::stack;
pub(crate) use bounds::too_long;
use grammar::{Rule, RulesParser};
pub(crate) use token::{Token, TokenClass};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/rules.pest"]
    pub(super) struct RulesParser;
}

/// Parses a `.rules` file. What cannot be parsed is reported and left out, and the rest is kept.
pub(crate) fn parse_file(source: &Arc<Source>) -> (ast::RulesFile, Vec<Diagnostic>) {
    let mut builder = declaration::TreeBuilder::new(source);
    let items = parse(source, Rule::file, |pairs| Some(builder.items(pairs)));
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
    parse(source, Rule::lone_expr, |mut pairs| {
        expression::build(pairs.next()?)
    })
}

/// The tokens of a `.rules` file that has no syntax errors.
pub(crate) fn tokens(source: &Arc<Source>) -> Result<Vec<Token>, Diagnostic> {
    parse(source, Rule::file, |pairs| {
        let mut tokens = Vec::new();
        for node in pairs {
            token::collect(node, &mut tokens);
        }
        Some(tokens)
    })
}

fn parse<T>(
    source: &Arc<Source>,
    rule: Rule,
    build: impl FnOnce(pest::iterators::Pairs<'_, Rule>) -> Option<T>,
) -> Result<T, Diagnostic> {
    let levels = bounds::check(source)?;
    // The parser recurses, as deep as `bounds` has just allowed.
    stack::for_levels(levels, || {
        let pairs = RulesParser::parse(rule, source.text());
        let pairs = pairs.map_err(|error| error::describe(source, 0, &error))?;
        build(pairs).ok_or_else(|| error::unreadable(source.at(0..0)))
    })
}
