//! The parser of `grammar/rules.pest`, and the flat tree that it gives.
//!
//! `build.rs` compiles this file too, so it uses nothing else in the crate.

use pest::error::Error;
use pest::iterators::Pairs;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/rules.pest"]
struct RulesParser;

/// The text that a rule matched. In a tree, each match is followed by those inside it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct RuleMatch {
    pub(super) rule: Rule,
    pub(super) start: u32,
    pub(super) end: u32,
    /// How many matches are inside it, at any depth.
    pub(super) inside: u32,
}

/// Parses the start of `text` as `rule`.
pub(super) fn parse(rule: Rule, text: &str) -> Result<Vec<RuleMatch>, Error<Rule>> {
    let mut tree = Vec::new();
    flatten(
        <RulesParser as pest::Parser<Rule>>::parse(rule, text)?,
        &mut tree,
    );
    Ok(tree)
}

fn flatten(pairs: Pairs<'_, Rule>, tree: &mut Vec<RuleMatch>) {
    for pair in pairs {
        let at = tree.len();
        let span = pair.as_span();
        tree.push(RuleMatch {
            rule: pair.as_rule(),
            start: span.start() as u32,
            end: span.end() as u32,
            inside: 0,
        });
        flatten(pair.into_inner(), tree);
        tree[at].inside = (tree.len() - at - 1) as u32;
    }
}
