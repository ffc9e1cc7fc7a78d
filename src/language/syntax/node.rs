//! Walks the parser's tree.

use super::ast::{Path, Word};
use super::grammar::{Rule, RuleMatch};
use crate::base::source::Span;

/// A rule's match, with those inside it.
#[derive(Clone, Copy)]
pub(super) struct SyntaxNode<'a> {
    own: &'a RuleMatch,
    inside: Children<'a>,
}

impl<'a> SyntaxNode<'a> {
    pub(super) fn rule(self) -> Rule {
        self.own.rule
    }

    pub(super) fn text(self) -> &'a str {
        &self.inside.text[self.span().range()]
    }

    pub(super) fn children(self) -> Children<'a> {
        self.inside
    }

    pub(super) fn span(self) -> Span {
        (self.own.start as usize..self.own.end as usize).into()
    }

    /// Its span without the blanks and comments that the parser skipped in search of more.
    pub(super) fn tight_span(self) -> Span {
        let last = self.inside.tree.last().unwrap_or(self.own);
        (self.own.start as usize..last.end as usize).into()
    }

    pub(super) fn word(self) -> Word {
        Word {
            text: self.text().to_owned(),
            span: self.span(),
        }
    }

    pub(super) fn path(self) -> Option<Path> {
        let mut children = self.children();
        Some(Path {
            owner: children.next_if(Rule::owner).map(Self::word),
            name: children.word(Rule::name)?,
        })
    }

    /// The text of one or more strings in a row.
    pub(super) fn words(self) -> Word {
        let mut text = String::new();
        for own in self.inside.tree.iter().filter(|it| it.rule == Rule::plain) {
            let inside = Children::new(self.inside.text, &[]);
            Self { own, inside }.unescape_into(&mut text);
        }
        Word {
            text,
            span: self.tight_span(),
        }
    }

    /// Appends its text, without the `\` before a `"`, a `\` or a `{`.
    pub(super) fn unescape_into(self, plain: &mut String) {
        let mut rest = self.text();
        while let Some((before, after)) = rest.split_once('\\') {
            plain.push_str(before);
            let is_escape = after.starts_with(['"', '\\', '{']);
            plain.push_str(if is_escape { &after[..1] } else { "\\" });
            rest = &after[usize::from(is_escape)..];
        }
        plain.push_str(rest);
    }
}

/// The nodes at the top of a tree, or directly inside one node.
#[derive(Clone, Copy)]
pub(super) struct Children<'a> {
    /// The whole text that was parsed.
    text: &'a str,
    tree: &'a [RuleMatch],
}

impl<'a> Children<'a> {
    pub(super) fn new(text: &'a str, tree: &'a [RuleMatch]) -> Self {
        Self { text, tree }
    }

    pub(super) fn peek(&self) -> Option<SyntaxNode<'a>> {
        let (own, rest) = self.tree.split_first()?;
        let inside = Self::new(self.text, &rest[..own.inside as usize]);
        Some(SyntaxNode { own, inside })
    }

    /// The next child of this rule. Keywords and punctuation before it are passed over.
    pub(super) fn seek(&mut self, rule: Rule) -> Option<SyntaxNode<'a>> {
        self.find(|child| child.rule() == rule)
    }

    /// The very next child, if it is of this rule.
    pub(super) fn next_if(&mut self, rule: Rule) -> Option<SyntaxNode<'a>> {
        self.peek().filter(|child| child.rule() == rule)?;
        self.next()
    }

    pub(super) fn word(&mut self, rule: Rule) -> Option<Word> {
        self.seek(rule).map(SyntaxNode::word)
    }

    /// Every remaining child of this rule.
    pub(super) fn only(self, rule: Rule) -> impl Iterator<Item = SyntaxNode<'a>> {
        self.filter(move |child| child.rule() == rule)
    }
}

impl<'a> Iterator for Children<'a> {
    type Item = SyntaxNode<'a>;

    fn next(&mut self) -> Option<Self::Item> {
        let node = self.peek()?;
        self.tree = &self.tree[1 + node.inside.tree.len()..];
        Some(node)
    }
}
