//! The clauses of rules, and the notes on definitions.

use strum::VariantNames;

use super::TypeChecker;
use super::conform::angle_hint;
use crate::base::source::{Gather, Severity, did_you_mean};
use crate::base::units::{Dimension, Measure, Unit};
use crate::language::compile::ids::DefId;
use crate::language::compile::rule::{Clauses, FixClause, Guard, PlotClause, PlotShape};
use crate::language::compile::standing::Caveat;
use crate::language::compile::term::Formula;
use crate::language::compile::types::Type;
use crate::language::syntax::ast::{Clause, ClauseKind, Expr, RuleDeclaration, RuleForm, Word};

/// What follows a definition's formula.
pub(in crate::language::compile) struct Notes {
    pub(in crate::language::compile) guards: Vec<Guard>,
    pub(in crate::language::compile) cite: Option<String>,
    pub(in crate::language::compile) caveat: Option<Caveat>,
    pub(in crate::language::compile) unit: Option<Unit>,
    pub(in crate::language::compile) is_chosen: bool,
}

impl TypeChecker<'_> {
    pub(in crate::language::compile) fn notes(&mut self, id: DefId, clauses: &[Clause]) -> Notes {
        let def = &self.library.defs[id];
        self.own = Some(id);
        self.locals = def.parameters().to_vec();
        let Clauses {
            guards,
            cite,
            caveat,
            ..
        } = self.clauses(clauses);
        let unit = clauses.iter().find_map(|clause| match &clause.what {
            ClauseKind::Unit(word) => self.shown_in(word, &def.ty),
            _ => None,
        });
        let chosen = clauses
            .iter()
            .find(|clause| matches!(clause.what, ClauseKind::Chosen));
        if let Some(note) = chosen
            && !def.is_input()
        {
            let message = format!("`{}` is worked out, so it cannot be chosen", def.name);
            self.error(note.span, message, "write `chosen` after an `input`");
        }
        Notes {
            guards,
            cite,
            caveat,
            unit,
            is_chosen: chosen.is_some(),
        }
    }

    fn shown_in(&mut self, word: &Word, ty: &Type) -> Option<Unit> {
        let unit = Unit::parse(&word.text)
            .map_err(|mistake| mistake.at(self.at(word.span)))
            .gather(&mut self.errors)?;
        let suits = ty.element().measure().is_some_and(|it| unit.suits(it));
        if !suits && *ty.element() != Type::Any {
            let message = format!("{} cannot be shown in `{}`", self.describe(ty), word.text);
            let hint = match (ty.element().measure(), unit.measure()) {
                (Some(Measure::Amount(have)), Measure::Amount(want))
                    if have != Dimension::ANGLE && have != Dimension::NUMBER =>
                {
                    angle_hint(have, want)
                }
                _ => None,
            };
            let help = hint.unwrap_or("name a unit of the value's own dimension");
            self.error(word.span, message, help);
        }
        Some(unit)
    }

    /// The clauses of a rule, of an `unchecked` declaration, or of an override of either.
    pub(in crate::language::compile) fn rule_clauses(
        &mut self,
        form: RuleForm,
        clauses: &[Clause],
    ) -> Clauses {
        for clause in clauses {
            let word = <&str>::from(&clause.what);
            let (place, help) = match (form, &clause.what) {
                (RuleForm::Rule, ClauseKind::What { .. } | ClauseKind::Needs(_)) => {
                    ("a rule", "it belongs to an `unchecked` declaration")
                }
                (RuleForm::Rule, _)
                | (_, ClauseKind::When(_) | ClauseKind::What { .. } | ClauseKind::Needs(_)) => {
                    continue;
                }
                (RuleForm::Unchecked, _) => (
                    "an `unchecked` declaration",
                    "that has only `when`, `what` and `needs`",
                ),
            };
            self.error(
                clause.span,
                format!("`{word}` cannot stand in {place}"),
                help,
            );
        }
        self.clauses(clauses)
    }

    /// Reports each clause that a declaration must have, and lacks.
    pub(in crate::language::compile) fn check_complete(
        &mut self,
        rule: &RuleDeclaration,
        clauses: &Clauses,
    ) {
        let Word { text: name, span } = &rule.name;
        if rule.form == RuleForm::Rule {
            if clauses.require.is_empty() {
                let help = "add a clause such as `require ra <= 1.6 µm`";
                self.error(*span, format!("the rule `{name}` requires nothing"), help);
            }
            return;
        }
        let wanted = [
            ("when", clauses.when.is_empty(), "not present(torque)"),
            ("what", clauses.what.is_none(), r#""seal" "seals""#),
            ("needs", clauses.needs.is_none(), r#""a torque""#),
        ];
        for (word, is_lacking, example) in wanted {
            if is_lacking {
                let help = format!("add a clause such as `{word} {example}`");
                self.error(*span, format!("`{name}` has no `{word}`"), help);
            }
        }
    }

    fn clauses(&mut self, clauses: &[Clause]) -> Clauses {
        let mut checked = Clauses::default();
        let mut seen = Vec::new();
        for clause in clauses {
            use ClauseKind::{Fix, Plot, Require, Valid, When};
            let word = <&str>::from(&clause.what);
            if !matches!(
                clause.what,
                When(_) | Valid { .. } | Require(_) | Fix { .. } | Plot { .. }
            ) {
                if seen.contains(&word) {
                    self.error(
                        clause.span,
                        format!("`{word}` is given twice"),
                        "keep one of the two",
                    );
                }
                seen.push(word);
            }
            self.clause(&clause.what, &mut checked);
        }
        checked
    }

    fn clause(&mut self, clause: &ClauseKind, checked: &mut Clauses) {
        let condition = Some(&Type::Bool);
        let message = Some(&Type::Message);
        match clause {
            ClauseKind::Title(title) => checked.title = Some(title.text.clone()),
            ClauseKind::Cite(cite) => checked.cite = Some(cite.text.clone()),
            ClauseKind::When(expr) => checked.when.push(self.formula(expr, condition)),
            ClauseKind::Require(expr) => checked.require.push(self.formula(expr, condition)),
            ClauseKind::Message(expr) => checked.message = Some(self.formula(expr, message)),
            ClauseKind::Advice(expr) => checked.advice = Some(self.formula(expr, message)),
            ClauseKind::At(expr) => checked.at = Some(self.input(expr, "at")),
            ClauseKind::Once => checked.once = true,
            ClauseKind::What { one, several } => {
                checked.what = Some([one.text.clone(), several.text.clone()]);
            }
            ClauseKind::Needs(needs) => checked.needs = Some(needs.text.clone()),
            ClauseKind::Unit(_) | ClauseKind::Chosen => {}
            ClauseKind::Valid {
                condition: expr,
                otherwise,
            } => checked.guards.push(Guard {
                condition: self.formula(expr, condition),
                otherwise: otherwise.as_ref().map(|text| self.formula(text, message)),
            }),
            ClauseKind::Standing { level, reason } => {
                let reason = reason.as_ref().map(|reason| reason.text.as_str());
                checked.caveat = Caveat::read(&level.text, reason, self.at(level.span))
                    .gather(&mut self.errors)
                    .flatten();
            }
            ClauseKind::Severity(word) => checked.severity = self.severity(word),
            ClauseKind::Fix { input, choices } => {
                checked.fixes.push(self.fix(input, choices.as_ref()))
            }
            ClauseKind::Plot { shape, arguments } => {
                checked.plots.extend(self.plot(shape, arguments))
            }
        }
    }

    fn severity(&mut self, word: &Word) -> Option<Severity> {
        match word.text.as_str() {
            "error" => Some(Severity::Error),
            "warning" => Some(Severity::Warning),
            other => {
                let help = did_you_mean(other, ["error", "warning"]);
                self.error(word.span, format!("unknown severity `{other}`"), help);
                None
            }
        }
    }

    fn input(&mut self, expr: &Expr, clause: &str) -> Formula {
        let formula = self.formula(expr, None);
        if formula.term.ty != Type::Any && !self.is_input(&formula.term) {
            let help =
                "name an input of this feature or of one that it refers to, such as `shaft.ra`";
            self.error(
                expr.span,
                format!(
                    "`{clause}` needs an input, and `{}` is not one",
                    self.quote(expr.span)
                ),
                help,
            );
        }
        formula
    }

    fn fix(&mut self, input: &Expr, choices: Option<&Expr>) -> FixClause {
        let input = self.input(input, "fix");
        let ty = &input.term.ty;
        if matches!(ty, Type::Feature(_) | Type::List(_)) || *ty == Type::Text && choices.is_none()
        {
            let help = "a fix varies a quantity, an enum, or an input with a list to choose `from`";
            self.error(
                input.term.span,
                format!("{} cannot be varied", self.describe(ty)),
                help,
            );
        }
        let choices = choices.map(|choices| self.formula(choices, Some(&Type::list(ty.clone()))));
        FixClause { input, choices }
    }

    fn plot(&mut self, name: &Word, given: &[Expr]) -> Option<PlotClause> {
        let Ok(shape) = name.text.parse::<PlotShape>() else {
            self.error(
                name.span,
                format!("unknown plot `{}`", name.text),
                did_you_mean(&name.text, PlotShape::VARIANTS.iter().copied()),
            );
            return None;
        };
        let parameters = shape.parameters();
        if given.len() != parameters.len() {
            let message = format!(
                "`{}` takes {} arguments, not {}",
                name.text,
                parameters.len(),
                given.len()
            );
            self.error(
                name.span,
                message,
                format!(
                    "write `{}({})`, with `none` for a limit that it lacks",
                    name.text,
                    parameters.join(", ")
                ),
            );
            return None;
        }
        let mut arguments: Vec<Formula> = Vec::new();
        for (expr, parameter) in given.iter().zip(parameters) {
            let axis = parameters
                .iter()
                .position(|other| other[..1] == parameter[..1]);
            let formula = match axis.and_then(|axis| arguments.get(axis)) {
                Some(first) => self.formula(expr, Some(&first.term.ty)),
                None if shape == PlotShape::Passing => self.input(expr, "passing"),
                None => self.formula(expr, None),
            };
            self.measure(&formula.term);
            arguments.push(formula);
        }
        Some(PlotClause { shape, arguments })
    }
}
