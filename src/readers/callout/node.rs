//! The tree that pest makes of a text with `grammar/callout.pest`.

use pest::Parser;
use pest::iterators::Pair;

use super::Unreadable;

mod generated {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/callout.pest"]
    pub(super) struct CalloutGrammar;
}

pub(super) use generated::Rule;

/// A piece of text that matches a rule of the grammar.
#[derive(Clone)]
pub(super) struct CalloutNode<'a>(Pair<'a, Rule>);

/// Matches `rule` at the start of a normalised text.
pub(super) fn match_start(rule: Rule, text: &str) -> Option<CalloutNode<'_>> {
    let mut pairs = generated::CalloutGrammar::parse(rule, text).ok()?;
    pairs.next().map(CalloutNode)
}

/// Whether a normalised text starts with what `rule` matches.
pub(super) fn starts_with(rule: Rule, text: &str) -> bool {
    match_start(rule, text).is_some()
}

impl<'a> CalloutNode<'a> {
    pub(super) fn rule(&self) -> Rule {
        self.0.as_rule()
    }

    /// The text, without the spaces that a rule takes in after its last part.
    pub(super) fn text(&self) -> &'a str {
        self.0.as_str().trim()
    }

    /// All the text that stands before this node.
    pub(super) fn text_before(&self) -> &'a str {
        let start = self.0.as_span().start();
        self.0.get_input().get(..start).unwrap_or_default()
    }

    /// All the text that stands after this node's own.
    pub(super) fn text_after(&self) -> &'a str {
        let end = self.0.as_span().start() + self.0.as_str().trim_end().len();
        self.0.get_input().get(end..).unwrap_or_default()
    }

    /// The nodes directly under this one.
    pub(super) fn parts(&self) -> impl Iterator<Item = Self> + use<'a> {
        self.0.clone().into_inner().map(Self)
    }

    /// The parts that match `rule`.
    pub(super) fn children(&self, rule: Rule) -> impl Iterator<Item = Self> + use<'a> {
        self.parts().filter(move |part| part.rule() == rule)
    }

    pub(super) fn child(&self, rule: Rule) -> Option<Self> {
        self.children(rule).next()
    }

    /// The first part that matches `rule`, or else this node.
    pub(super) fn child_or_self(&self, rule: Rule) -> Self {
        self.child(rule).unwrap_or_else(|| self.clone())
    }

    /// The text of the first part that matches `rule`, or else nothing.
    pub(super) fn text_of(&self, rule: Rule) -> &'a str {
        self.child(rule).map_or("", |child| child.text())
    }

    pub(super) fn has(&self, rule: Rule) -> bool {
        self.child(rule).is_some()
    }

    /// The nodes under this one at any depth, in the order written.
    pub(super) fn descendants(&self) -> impl Iterator<Item = Self> + use<'a> {
        self.0.clone().into_inner().flatten().map(Self)
    }

    /// The descendants that match `rule`.
    pub(super) fn find_all(&self, rule: Rule) -> impl Iterator<Item = Self> + use<'a> {
        self.descendants().filter(move |node| node.rule() == rule)
    }

    /// An error for a text with two sound readings, each of which says how to write it.
    pub(super) fn ambiguous(&self, one: &str, other: &str) -> Unreadable {
        self.error(&format!(
            "could be {one} or {other}; write it in one of those ways"
        ))
    }

    /// An error that quotes this node. `why` continues the sentence.
    pub(super) fn error(&self, why: &str) -> Unreadable {
        Unreadable::new(format!("`{}` {why}", self.text()))
    }
}
