//! Builds declarations, and reports the text between them that is not one.

use std::sync::Arc;

use super::ast::{
    Clause, ClauseKind, Definition, DefinitionKind, Documented, Item, ItemKind, Member, MemberKind,
    RuleForm, TypeName, Word,
};
use super::node::{Children, SyntaxNode};
use super::{Rule, ast, error, expression, grammar};
use crate::base::limits;
use crate::base::source::{Diagnostic, Source};

pub(super) struct TreeBuilder<'a> {
    source: &'a Arc<Source>,
    unparsed: Vec<String>,
    errors: Vec<Diagnostic>,
}

impl<'a> TreeBuilder<'a> {
    pub(super) fn new(source: &'a Arc<Source>) -> Self {
        Self {
            source,
            unparsed: Vec::new(),
            errors: Vec::new(),
        }
    }

    /// The names declared in text that could not be parsed, and the errors.
    pub(super) fn finish(self) -> (Vec<String>, Vec<Diagnostic>) {
        (self.unparsed, self.errors)
    }

    pub(super) fn items(&mut self, nodes: Children<'_>) -> Vec<Item> {
        let nodes = nodes.filter(|node| node.rule() != Rule::EOI);
        nodes
            .filter_map(|node| self.declared(node, Self::item))
            .collect()
    }

    fn declared<T>(
        &mut self,
        node: SyntaxNode<'_>,
        build: fn(&mut Self, SyntaxNode<'_>) -> Option<T>,
    ) -> Option<Documented<T>> {
        if self.recover(node) {
            return None;
        }
        let span = node.tight_span();
        let Some(what) = build(self, node) else {
            self.errors.push(error::unreadable(self.source.at(span)));
            return None;
        };
        Some(Documented {
            what,
            doc: doc_above(&self.source.text()[..span.start()]),
        })
    }

    /// Reports `node` if it is text that the parser skipped.
    fn recover(&mut self, node: SyntaxNode<'_>) -> bool {
        let strict = match node.rule() {
            Rule::bad_item => Rule::whole_item,
            Rule::bad_member => Rule::whole_member,
            Rule::bad_clause => Rule::whole_clause,
            _ => return false,
        };
        if self.errors.len() < limits::ERRORS {
            let span = node.span();
            self.errors.push(
                match grammar::parse(strict, &self.source.text()[span.start()..]) {
                    Err(error) => error::describe(self.source, span.start(), &error),
                    Ok(_) => error::unreadable(self.source.at(span)),
                },
            );
        }
        let words = node
            .text()
            .split(|c: char| !c.is_alphanumeric() && c != '_');
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        let declared = words.windows(2).enumerate().filter(|(index, pair)| {
            // The first word may be a mistyped keyword.
            *index == 0
                || matches!(
                    pair[0],
                    "input" | "let" | "fn" | "kind" | "enum" | "dimension"
                )
        });
        self.unparsed
            .extend(declared.map(|(_, pair)| pair[1].to_owned()));
        true
    }

    fn item(&mut self, node: SyntaxNode<'_>) -> Option<ItemKind> {
        let rule = node.rule();
        let mut children = node.children();
        Some(match rule {
            Rule::import => ItemKind::Use(children.word(Rule::slug)?),
            Rule::enumeration => ItemKind::Enum {
                name: children.word(Rule::name)?,
                variants: children.only(Rule::variant).map(SyntaxNode::word).collect(),
            },
            Rule::dimension => ItemKind::Dimension {
                name: children.word(Rule::name)?,
                definition: expression::next(&mut children)?,
            },
            Rule::kind => ItemKind::Kind {
                name: children.word(Rule::name)?,
                members: self.members(children),
            },
            Rule::extension => ItemKind::Extend {
                kind: children.seek(Rule::path)?.path()?,
                members: self.members(children),
            },
            Rule::value_override => ItemKind::Override {
                target: children.seek(Rule::path)?.path()?,
                member: children
                    .next_if(Rule::field)
                    .and_then(|f| f.children().word(Rule::name)),
                value: expression::next(&mut children)?,
                reason: children.seek(Rule::words)?.words(),
            },
            Rule::rule_override => {
                let ruleset = children.word(Rule::slug)?;
                let name = children.word(Rule::slug)?;
                let reason = children.last()?.words();
                ItemKind::OverrideRule {
                    ruleset,
                    rule: self.rule(RuleForm::Rule, name, children)?,
                    reason,
                }
            }
            _ => ItemKind::Definition(definition(rule, children)?),
        })
    }

    fn members(&mut self, children: Children<'_>) -> Vec<Member> {
        let is_brace =
            |node: &SyntaxNode<'_>| matches!(node.rule(), Rule::open_brace | Rule::close_brace);
        let nodes = children.filter(|node| !is_brace(node));
        nodes
            .filter_map(|node| self.declared(node, Self::member))
            .collect()
    }

    fn member(&mut self, node: SyntaxNode<'_>) -> Option<MemberKind> {
        let rule = node.rule();
        let mut children = node.children();
        Some(match rule {
            Rule::check => {
                let form = match children.next_if(Rule::kw_unchecked) {
                    Some(_) => RuleForm::Unchecked,
                    None => RuleForm::Rule,
                };
                MemberKind::Rule(self.rule(form, children.word(Rule::slug)?, children)?)
            }
            _ => MemberKind::Definition(Box::new(definition(rule, children)?)),
        })
    }

    fn rule(
        &mut self,
        form: RuleForm,
        name: Word,
        nodes: Children<'_>,
    ) -> Option<ast::RuleDeclaration> {
        let mut rule = ast::RuleDeclaration {
            form,
            name,
            clauses: Vec::new(),
            is_complete: true,
        };
        for node in nodes {
            match node.rule() {
                Rule::open_brace | Rule::close_brace | Rule::kw_because | Rule::words => {}
                _ if self.recover(node) => rule.is_complete = false,
                _ => rule.clauses.push(clause(node)?),
            }
        }
        Some(rule)
    }
}

fn definition(rule: Rule, mut children: Children<'_>) -> Option<Definition> {
    let name = children.word(Rule::name)?;
    let mut ty = None;
    let mut value = None;
    let mut optional = false;
    let mut parameters = Vec::new();
    let mut clauses = Vec::new();
    for child in children {
        match child.rule() {
            Rule::parameter => {
                let mut parts = child.children();
                parameters.push((
                    parts.word(Rule::name)?,
                    type_name(parts.seek(Rule::type_name)?)?,
                ));
            }
            Rule::type_name => ty = Some(type_name(child)?),
            Rule::optional => optional = true,
            Rule::expr => value = Some(expression::build(child)?),
            Rule::valid | Rule::cite | Rule::standing | Rule::shown_in | Rule::chosen => {
                clauses.push(clause(child)?);
            }
            _ => {}
        }
    }
    let form = match rule {
        Rule::input => DefinitionKind::Input { optional },
        Rule::function => DefinitionKind::Function(parameters),
        _ => DefinitionKind::Let,
    };
    Some(Definition {
        form,
        name,
        ty,
        value,
        clauses,
    })
}

fn type_name(node: SyntaxNode<'_>) -> Option<TypeName> {
    let mut children = node.children();
    let list = children.next_if(Rule::list_of).is_some();
    Some(TypeName {
        list,
        element: expression::next(&mut children)?,
    })
}

fn clause(node: SyntaxNode<'_>) -> Option<Clause> {
    let rule = node.rule();
    let span = node.tight_span();
    let mut children = node.children();
    let parts = &mut children;
    let words = |parts: &mut Children<'_>| parts.seek(Rule::words).map(SyntaxNode::words);
    let text = |parts: &mut Children<'_>| parts.seek(Rule::text).and_then(expression::primary);
    let expr = expression::next;
    let what = match rule {
        Rule::valid => ClauseKind::Valid {
            condition: expr(parts)?,
            otherwise: text(parts),
        },
        Rule::cite => ClauseKind::Cite(words(parts)?),
        Rule::standing => ClauseKind::Standing {
            level: parts.word(Rule::name)?,
            reason: words(parts),
        },
        Rule::shown_in => ClauseKind::Unit(parts.word(Rule::unit)?),
        Rule::chosen => ClauseKind::Chosen,
        Rule::title => ClauseKind::Title(words(parts)?),
        Rule::severity => ClauseKind::Severity(parts.word(Rule::name)?),
        Rule::when => ClauseKind::When(expr(parts)?),
        Rule::require => ClauseKind::Require(expr(parts)?),
        Rule::message => ClauseKind::Message(text(parts)?),
        Rule::advice => ClauseKind::Advice(expr(parts)?),
        Rule::fix => ClauseKind::Fix {
            input: expr(parts)?,
            choices: expr(parts),
        },
        Rule::point_at => ClauseKind::At(expr(parts)?),
        Rule::plot => ClauseKind::Plot {
            shape: parts.word(Rule::name)?,
            arguments: expression::all(children)?,
        },
        Rule::once => ClauseKind::Once,
        Rule::what => ClauseKind::What {
            one: parts.seek(Rule::string)?.words(),
            several: parts.seek(Rule::string)?.words(),
        },
        Rule::needs => ClauseKind::Needs(words(parts)?),
        _ => return None,
    };
    Some(Clause { what, span })
}

/// The `##` comment on the lines directly above the declaration that `before` leads up to.
fn doc_above(before: &str) -> String {
    let Some(above) = before
        .trim_end_matches([' ', '\t'])
        .strip_suffix(['\n', '\r'])
    else {
        return String::new();
    };
    let comments = above
        .rsplit('\n')
        .flat_map(|line| line.strip_suffix('\r').unwrap_or(line).rsplit('\r'))
        .map(str::trim)
        .take_while(|line| line.starts_with('#'));
    let mut lines: Vec<&str> = comments
        .filter_map(|line| line.strip_prefix("##"))
        .map(str::trim)
        .collect();
    lines.reverse();
    lines.join(" ")
}
