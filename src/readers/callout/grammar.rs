//! The parser that pest makes of `grammar/callout.pest`.

use pest::Parser;

mod generated {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/callout.pest"]
    pub(super) struct Grammar;
}

pub(super) use generated::Rule;

pub(super) type Node<'a> = pest::iterators::Pair<'a, Rule>;

/// Matches `rule` at the start of a normalised text.
pub(super) fn matched(rule: Rule, text: &str) -> Option<Node<'_>> {
    generated::Grammar::parse(rule, text).ok()?.next()
}

/// The children of `node` that are of one rule.
pub(super) fn children<'a>(
    node: &Node<'a>,
    rule: Rule,
) -> impl Iterator<Item = Node<'a>> + use<'a> {
    let all = node.clone().into_inner();
    all.filter(move |child| child.as_rule() == rule)
}

pub(super) fn child<'a>(node: &Node<'a>, rule: Rule) -> Option<Node<'a>> {
    children(node, rule).next()
}

/// The text of `node`, without the spaces that a rule takes in after its last part.
pub(super) fn text<'a>(node: &Node<'a>) -> &'a str {
    node.as_str().trim()
}
