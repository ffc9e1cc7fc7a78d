//! Reading the parser's output in order.

use std::iter::Peekable;

use pest::iterators::{Pair, Pairs};

use super::Rule;
use super::ast::{Path, Word};
use crate::base::source::Span;

pub(super) type SyntaxNode<'a> = Pair<'a, Rule>;

/// The children of one node.
pub(super) struct Children<'a>(Peekable<Pairs<'a, Rule>>);

impl<'a> Children<'a> {
    pub(super) fn of(node: SyntaxNode<'a>) -> Self {
        Self(node.into_inner().peekable())
    }

    /// The next child of this rule. Keywords and punctuation before it are passed over.
    pub(super) fn find(&mut self, rule: Rule) -> Option<SyntaxNode<'a>> {
        self.0.find(|child| child.as_rule() == rule)
    }

    /// The very next child, if it is of this rule.
    pub(super) fn take(&mut self, rule: Rule) -> Option<SyntaxNode<'a>> {
        self.0.next_if(|child| child.as_rule() == rule)
    }

    pub(super) fn word(&mut self, rule: Rule) -> Option<Word> {
        self.find(rule).map(|child| word(&child))
    }

    /// Every remaining child of this rule.
    pub(super) fn all(self, rule: Rule) -> impl Iterator<Item = SyntaxNode<'a>> {
        self.0.filter(move |child| child.as_rule() == rule)
    }

    pub(super) fn rest(self) -> Peekable<Pairs<'a, Rule>> {
        self.0
    }
}

pub(super) fn span(node: &SyntaxNode<'_>) -> Span {
    (node.as_span().start()..node.as_span().end()).into()
}

/// A node's span without the blanks and comments that the parser skipped in search of more.
pub(super) fn tight_span(node: &SyntaxNode<'_>) -> Span {
    let last = |node: &SyntaxNode<'_>| {
        node.clone()
            .into_inner()
            .next_back()
            .map(|last| tight_span(&last))
    };
    last(node).map_or(span(node), |last| (span(node).start()..last.end()).into())
}

pub(super) fn word(node: &SyntaxNode<'_>) -> Word {
    Word {
        text: node.as_str().to_owned(),
        span: span(node),
    }
}

pub(super) fn path(node: SyntaxNode<'_>) -> Option<Path> {
    let mut children = Children::of(node);
    let owner = children.take(Rule::owner).map(|owner| word(&owner));
    Some(Path {
        owner,
        name: children.word(Rule::name)?,
    })
}

/// The text of one or more strings in a row.
pub(super) fn words(node: SyntaxNode<'_>) -> Word {
    let span = tight_span(&node);
    let parts = node
        .into_inner()
        .flatten()
        .filter(|part| part.as_rule() == Rule::plain);
    Word {
        text: parts.map(|part| unescape(part.as_str())).collect(),
        span,
    }
}

pub(super) fn unescape(text: &str) -> String {
    let mut characters = text.chars().peekable();
    std::iter::from_fn(|| match characters.next()? {
        '\\' => characters
            .next_if(|next| matches!(next, '"' | '\\' | '{'))
            .or(Some('\\')),
        other => Some(other),
    })
    .collect()
}
