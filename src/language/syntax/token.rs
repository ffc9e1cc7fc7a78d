//! A file as a row of tokens, for tools that rewrite text.

use super::Rule;
use super::node::SyntaxNode;
use crate::base::source::Span;

/// A piece of text that layout cannot split. Between two lie only blanks and comments.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Token {
    pub(crate) class: TokenClass,
    pub(crate) span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum TokenClass {
    /// A number, with so many bytes before its unit.
    Quantity { digits: usize },
    /// One string, with its quotes and the values in it.
    String,
    /// A word or a sign.
    Other,
}

pub(super) fn collect(node: SyntaxNode<'_>, tokens: &mut Vec<Token>) {
    let span = node.span();
    let rule = node.rule();
    let mut children = node.children();
    let class = match rule {
        Rule::EOI => return,
        Rule::quantity => TokenClass::Quantity {
            digits: children.next().map_or(0, |number| number.text().len()),
        },
        Rule::template | Rule::string => TokenClass::String,
        Rule::path | Rule::field => TokenClass::Other,
        _ if children.peek().is_none() => TokenClass::Other,
        _ => {
            for child in children {
                collect(child, tokens);
            }
            return;
        }
    };
    tokens.push(Token { class, span });
}
