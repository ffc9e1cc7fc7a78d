//! A rule or a definition, as the templates take it.

use indexmap::IndexSet;
use minijinja::{Value, context};

use super::links::{LinkTarget, PageLinks};
use crate::base::source::Severity;
use crate::language::compile::{
    Caveat, Def, DefId, DefRole, Formula, Guard, Library, Override, OverrideId, RuleId, TermKind,
    Type,
};
use crate::report::Math;
use crate::report::formats::html::mathml::{equation, typeset};

pub(super) struct Entries<'a> {
    pub(super) links: &'a PageLinks<'a>,
}

impl Entries<'_> {
    pub(super) fn rule(&self, id: RuleId) -> Value {
        let rule = &self.links.library.rules[id];
        let clauses = &rule.clauses;
        let all = |formulas: &[Formula]| -> Value {
            formulas.iter().map(|it| typeset(&self.math(it))).collect()
        };
        let fixes = clauses
            .fixes
            .iter()
            .map(|fix| self.math(&fix.input).to_string());
        context! {
            id => self.links.anchor(LinkTarget::Rule(id)),
            name => &rule.id,
            title => rule.subject(),
            doc => &rule.doc,
            is_warning => rule.severity() == Severity::Warning,
            when => all(&clauses.when),
            require => all(&clauses.require),
            guards => self.guards(&clauses.guards),
            fixes => fixes.collect::<Value>(),
            cite => clauses.cite.as_deref(),
            uses => self.uses(clauses.deciding()),
            ..self.notes(clauses.caveat.as_ref(), rule.overridden)
        }
    }

    pub(super) fn def(&self, id: DefId) -> Value {
        let library = self.links.library;
        let def = &self.links.library.defs[id];
        let parameters = def.parameters().iter();
        let name = match def.role {
            DefRole::Function(_) => Math::Call(
                def.name.clone(),
                parameters
                    .clone()
                    .map(|(name, _)| Math::Name(name.clone()))
                    .collect(),
            ),
            _ => Math::Name(def.name.clone()),
        };
        let equation = def.formula.as_ref().map(|formula| {
            let formula = self.math(formula);
            if def.is_input() {
                typeset(&formula)
            } else {
                equation(&[&name, &formula])
            }
        });
        let parameters = parameters.map(|(name, ty)| format!("{name}: {}", ty.spelled(library)));
        let kind = match *def.ty.element() {
            Type::Feature(kind) => self.links.href(LinkTarget::Kind(kind)),
            _ => None,
        };
        context! {
            id => self.links.anchor(LinkTarget::Def(id)),
            name => &def.name,
            doc => &def.doc,
            ty => context! { name => typed(library, def), href => kind },
            is_optional => matches!(def.role, DefRole::Input { optional: true }),
            is_chosen => def.is_chosen,
            parameters => parameters.collect::<Value>(),
            equation,
            guards => self.guards(&def.guards),
            cite => def.cite.as_deref(),
            uses => self.uses(def.formula.iter()),
            ..self.notes(def.caveat.as_ref(), def.overridden)
        }
    }

    pub(super) fn notes(&self, caveat: Option<&Caveat>, overridden: Option<OverrideId>) -> Value {
        let library = self.links.library;
        context! {
            caveat => caveat.map(standing),
            house => overridden.map(|id| house_rule(library, &library.overrides[id])),
        }
    }

    fn math(&self, formula: &Formula) -> Math {
        Math::of(self.links.library, formula, &formula.term)
    }

    fn guards(&self, guards: &[Guard]) -> Value {
        let guard = |guard: &Guard| {
            let why = guard.otherwise.as_ref().map(|it| self.words(it));
            context! { condition => typeset(&self.math(&guard.condition)), why }
        };
        guards.iter().map(guard).collect()
    }

    /// A message, with the formula of each value that goes into it.
    fn words(&self, formula: &Formula) -> String {
        match &formula.term.what {
            TermKind::Text(text) => text.clone(),
            TermKind::Template(pieces, values) => {
                let mut values = values
                    .iter()
                    .map(|it| format!("`{}`", Math::of(self.links.library, formula, it)));
                pieces
                    .iter()
                    .map(|piece| piece.clone() + &values.next().unwrap_or_default())
                    .collect()
            }
            _ => self.math(formula).to_string(),
        }
    }

    fn uses<'f>(&self, formulas: impl Iterator<Item = &'f Formula>) -> Value {
        let terms = formulas.flat_map(|formula| formula.term.descendants());
        let named: IndexSet<LinkTarget> = terms
            .filter_map(|term| LinkTarget::named_by(self.links.library, term))
            .collect();
        let named = named
            .into_iter()
            .filter(|&it| self.links.href(it).is_some());
        named.map(|it| self.links.link(it)).collect()
    }
}

/// Its type, with the unit that it is shown in, or with the choices that it has.
pub(super) fn typed(library: &Library, def: &Def) -> String {
    let ty = def.ty.spelled(library);
    match (def.ty.element(), &def.unit) {
        (&Type::Enum(id), _) if def.is_input() => {
            format!("{ty}: {}", library.enums[id].variants.join(", "))
        }
        (_, Some(unit)) => format!("{ty} [{}]", unit.symbol()),
        _ => ty,
    }
}

pub(super) fn standing(caveat: &Caveat) -> Value {
    context! { standing => caveat.standing.to_string(), reason => &caveat.reason }
}

pub(super) fn house_rule(library: &Library, it: &Override) -> Value {
    context! { target => &it.target, by => &library.rulesets[it.by].name, reason => &it.reason }
}
