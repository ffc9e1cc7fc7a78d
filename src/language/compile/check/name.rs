//! Names and fields.

use super::{Reported, TypeChecker, broken};
use crate::base::source::{Gather, Span, did_you_mean, nearest};
use crate::base::units::Unit;
use crate::language::compile::ids::{DefId, KindId, TableId};
use crate::language::compile::library::DefRole;
use crate::language::compile::scope::Global;
use crate::language::compile::term::{Term, TermKind};
use crate::language::compile::types::Type;
use crate::language::compile::viewpoint::{ANY_NAME, Namespace, Query, TYPES, VALUES};
use crate::language::syntax::ast::{Path, Word};

impl TypeChecker<'_> {
    pub(super) fn query<'p>(&self, path: &'p Path) -> Query<'p> {
        let span = path
            .owner
            .as_ref()
            .map_or(path.name.span, |owner| owner.span.to(path.name.span));
        Query {
            owner: path.owner.as_ref().map(|owner| owner.text.as_str()),
            name: &path.name.text,
            location: self.at(span),
        }
    }

    /// What `path` means, if anything. A name that two rulesets declare is an error.
    pub(super) fn find<T: Clone>(
        &mut self,
        names: Namespace<T>,
        path: &Path,
    ) -> Result<Option<T>, Reported> {
        let found = self.from.find(self.library, names, &self.query(path));
        found.gather(&mut self.errors).ok_or(Reported)
    }

    pub(super) fn unknown<T>(
        &mut self,
        names: Namespace<T>,
        path: &Path,
        noun: &str,
        others: &[&str],
    ) -> Term {
        if !self.may_report() {
            return broken(path.name.span);
        }
        let error = self.from.unknown(
            self.library,
            names,
            &self.query(path),
            noun,
            others.iter().copied(),
        );
        self.errors.extend(error);
        broken(path.name.span)
    }

    /// The constant, function or table that `path` names.
    pub(in crate::language::compile) fn declared(&mut self, path: &Path) -> Option<Global> {
        let found = self.find(VALUES, path).ok()?;
        if found.is_none() {
            self.unknown(VALUES, path, "constant, function or table", &[]);
        }
        found
    }

    pub(in crate::language::compile) fn kind_named(&mut self, path: &Path) -> Option<KindId> {
        match self.find(TYPES, path).ok()? {
            Some(Type::Feature(kind)) if !self.library.is_callout(kind) => return Some(kind),
            Some(_) => self.error(
                path.name.span,
                format!("`{}` is not a kind", path.name.text),
                "name something that is declared with `kind`",
            ),
            None => self.unknown(TYPES, path, "kind", &[]),
        };
        None
    }

    pub(in crate::language::compile) fn member(
        &mut self,
        kind: KindId,
        name: &Word,
    ) -> Option<DefId> {
        let found = self.from.member(self.library, kind, &name.text);
        let excused = [name.text.as_str(), ANY_NAME]
            .iter()
            .any(|name| self.library.broken.contains(*name));
        if found.is_none() && !excused && self.may_report() {
            let kind = &self.library.kinds[kind];
            let help = did_you_mean(&name.text, kind.members.keys().map(String::as_str));
            self.error(
                name.span,
                format!("a `{}` has no `{}`", kind.name, name.text),
                help,
            );
        }
        found
    }

    pub(super) fn type_of(&mut self, id: DefId) -> Type {
        if self.untyped.get(id.index()) == Some(&true) {
            self.awaited.push(id);
        }
        self.library.defs[id].ty.clone()
    }

    pub(super) fn name(&mut self, path: &Path, span: Span) -> Term {
        let name = path.name.text.as_str();
        let term = |what, ty| Term { what, ty, span };
        if path.owner.is_none() {
            if let Some(depth) = self.locals.iter().rposition(|(local, _)| local == name) {
                return term(
                    TermKind::Local(depth, name.to_owned()),
                    self.locals[depth].1.clone(),
                );
            }
            if let Some(id) = self.own_member(name) {
                return self.definition(id, span);
            }
        }
        match self.find(VALUES, path) {
            Ok(Some(Global::Def(id))) => self.definition(id, span),
            Ok(Some(Global::Table(id))) => {
                let element = self.row_type(id, self.library.tables[id].listed_column());
                term(TermKind::Rows(id), Type::list(element))
            }
            Ok(None) if matches!(name, "pi" | "π") => term(TermKind::Pi, Type::NUMBER),
            Ok(None) if let Some(term) = self.implicit_name(path, span) => term,
            Ok(None) if self.may_report() => self.unknown_value(path),
            Ok(None) | Err(Reported) => broken(span),
        }
    }

    fn definition(&mut self, id: DefId, span: Span) -> Term {
        let def = &self.library.defs[id];
        if let DefRole::Function(parameters) = &def.role {
            let parameters: Vec<&str> = parameters.iter().map(|(name, _)| name.as_str()).collect();
            let help = format!("call it: `{}({})`", def.name, parameters.join(", "));
            return self.error(span, format!("`{}` is a function", def.name), help);
        }
        let what = if self.own == Some(id) {
            TermKind::Own(id)
        } else {
            TermKind::Def(id)
        };
        Term {
            what,
            ty: self.type_of(id),
            span,
        }
    }

    fn unknown_value(&mut self, path: &Path) -> Term {
        let library = self.library;
        let name = &path.name.text;
        let members = self
            .kind
            .iter()
            .flat_map(|&kind| library.kinds[kind].members.keys());
        let locals: Vec<String> = self.locals.iter().map(|(local, _)| local.clone()).collect();
        let known: Vec<&str> = members
            .chain(&locals)
            .map(String::as_str)
            .chain(["pi"])
            .collect();
        let is_no_typo =
            nearest(name, known.iter().copied()).is_none() && !library.broken.contains(name);
        let is_choice = library.enums.values().any(|it| it.variants.contains(name));
        let help = if is_no_typo && is_choice {
            format!("a choice is written in quotes: `\"{name}\"`")
        } else if is_no_typo && library.spec_kinds.contains_key(name) {
            format!("a kind's name stands for its features in a loop, as in `[x for x in {name}]`")
        } else if is_no_typo && matches!(name.as_str(), "self" | "sheet") && self.kind.is_none() {
            format!("`{name}` has a meaning only inside a kind")
        } else if is_no_typo && name.chars().count() > 1 && Unit::parse(name).is_ok() {
            format!("a unit follows a number: `1 {name}`")
        } else {
            return self.unknown(VALUES, path, "name", &known);
        };
        self.error(path.name.span, format!("unknown name `{name}`"), help)
    }

    /// The type of a table's `column`, or of its whole row.
    pub(super) fn row_type(&self, id: TableId, column: Option<usize>) -> Type {
        let table = &self.library.tables[id];
        match column {
            _ if table.is_broken() => Type::Any,
            Some(column) => table.columns[column].ty.clone(),
            None => Type::Row(id),
        }
    }

    pub(super) fn field(&mut self, owner: Term, name: &Word, span: Span) -> Term {
        match owner.ty {
            Type::Any => broken(span),
            Type::Feature(kind) => match self.member(kind, name) {
                Some(id) if self.is_self(&owner) => self.definition(id, span),
                Some(id) => Term {
                    what: TermKind::Field(Box::new(owner), id),
                    ty: self.type_of(id),
                    span,
                },
                None => broken(span),
            },
            Type::Row(id) => {
                let table = &self.library.tables[id];
                let Some(column) = table.column_named(&name.text) else {
                    let help = did_you_mean(
                        &name.text,
                        table.columns.iter().map(|column| column.name.as_str()),
                    );
                    return self.error(
                        name.span,
                        format!("the table `{}` has no column `{}`", table.name, name.text),
                        help,
                    );
                };
                Term {
                    what: TermKind::Column(Box::new(owner), id, column),
                    ty: table.columns[column].ty.clone(),
                    span,
                }
            }
            ref ty => {
                let text = self.quote(owner.span);
                let field = &name.text;
                let help = match ty {
                    Type::List(_) => {
                        format!("take it from each item: `[x.{field} for x in {text}]`")
                    }
                    _ => "only a feature, a callout or a table's row has parts".into(),
                };
                self.error(
                    name.span,
                    format!("`{text}` is {}, which has no `{field}`", self.describe(ty)),
                    help,
                )
            }
        }
    }
}
