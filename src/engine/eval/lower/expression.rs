//! Each form of term.

use std::sync::Arc;

use super::{CallFrame, LowerError, Lowerer};
use crate::base::limits;
use crate::base::math::{Binary, Unary};
use crate::base::stack::deeper;
use crate::engine::eval::graph::{NodeId, Op, SelectKind};
use crate::engine::eval::plan::{Lowered, Structure, Template};
use crate::engine::eval::search::PIECES;
use crate::language::compile::{BuiltIn, Over, Search, Term, TermKind};
use crate::language::syntax::ast::{Operator, Relation};

impl Lowerer<'_> {
    pub(super) fn term(&mut self, term: &Term, frame: &mut CallFrame) -> Lowered {
        if !self.may_continue() {
            return self.nothing();
        }
        let value = deeper(|| self.lower_term(term, frame));
        if frame.loops == 0 {
            self.plan.steps[frame.step]
                .term_values
                .push((term.key(), value.clone()));
        }
        value
    }

    pub(super) fn terms(&mut self, terms: &[Term], frame: &mut CallFrame) -> Vec<Lowered> {
        terms.iter().map(|term| self.term(term, frame)).collect()
    }

    pub(super) fn nodes(&mut self, terms: &[Term], frame: &mut CallFrame) -> Vec<NodeId> {
        terms
            .iter()
            .map(|term| self.term(term, frame).node)
            .collect()
    }

    fn lower_term(&mut self, term: &Term, frame: &mut CallFrame) -> Lowered {
        Lowered::scalar(match &term.what {
            TermKind::Number(value, unit) => self.plan.graph.constant(unit.to_si(*value)),
            TermKind::Pi => self.plan.graph.constant(std::f64::consts::PI),
            TermKind::Bool(holds) => self.plan.graph.truth(*holds),
            TermKind::Text(text) => self.plan.graph.constant(self.library.symbols.number(text)),
            TermKind::Template(pieces, holes) => {
                let (text, holes) = self.template(pieces, holes, frame);
                holes.into_iter().rev().fold(text, |text, hole| {
                    self.plan.graph.binary(Binary::Through, hole, text)
                })
            }
            TermKind::None => return self.nothing(),
            TermKind::Def(id) => return self.named(frame.via, *id),
            TermKind::Local(depth, _) => return frame.locals[*depth].clone(),
            TermKind::Own(_) => return frame.own.clone().unwrap_or_else(|| self.nothing()),
            TermKind::Field(owner, id) => {
                let owner = self.term(owner, frame);
                return self.field(&owner, *id, false);
            }
            TermKind::Column(row, _, column) => {
                let row = self.term(row, frame);
                return self.column(&row, *column);
            }
            TermKind::Call(id, arguments) => {
                let arguments = self.terms(arguments, frame);
                return self.call(*id, arguments, frame);
            }
            TermKind::Lookup(table, keys) => {
                let keys = self.nodes(keys, frame);
                return self.look_up(*table, keys);
            }
            TermKind::Rows(table) => return self.rows(*table),
            TermKind::Unary(op, inner) => {
                let inner = self.term(inner, frame).node;
                self.plan.graph.unary(*op, inner)
            }
            TermKind::Binary(operator, operands) => self.binary(*operator, operands, frame),
            TermKind::Compare(relations, operands) => self.comparison(relations, operands, frame),
            TermKind::If(parts) => return self.conditional(parts, frame),
            TermKind::List(items) => return self.listed(items, frame),
            TermKind::Each(each) => return self.each(each, frame),
            TermKind::Best(each) => return self.best(each, frame),
            TermKind::Search(search, over) => self.search(*search, over, frame),
            TermKind::BuiltIn(function, arguments) => {
                return self.built_in(*function, arguments, frame);
            }
        })
    }

    /// A message that is shown even if a value in it is unknown.
    pub(super) fn message(&mut self, text: &Term, frame: &mut CallFrame) -> NodeId {
        match &text.what {
            TermKind::Template(pieces, holes) => self.template(pieces, holes, frame).0,
            _ => self.term(text, frame).node,
        }
    }

    /// The template's own node, and those of its holes.
    fn template(
        &mut self,
        pieces: &Arc<[String]>,
        holes: &[Term],
        frame: &mut CallFrame,
    ) -> (NodeId, Vec<NodeId>) {
        let mut hole = |hole: &Term| {
            (
                self.term(hole, frame),
                hole.ty.clone(),
                hole.unit(self.library).cloned(),
            )
        };
        let holes: Vec<_> = holes.iter().map(&mut hole).collect();
        let nodes = holes.iter().map(|(value, ..)| value.node).collect();
        self.plan.templates.push(Template {
            pieces: Arc::clone(pieces),
            holes,
        });
        let number = -(self.plan.templates.len() as f64);
        (self.plan.graph.constant(number), nodes)
    }

    fn binary(
        &mut self,
        operator: Operator,
        [left, right]: &[Term; 2],
        frame: &mut CallFrame,
    ) -> NodeId {
        let left = self.term(left, frame).node;
        let settled = match operator {
            Operator::And => Some(0.0),
            Operator::Or => Some(1.0),
            _ => None,
        };
        if settled.is_some() && self.plan.graph[left].constant == settled {
            return left;
        }
        let right = self.term(right, frame);
        match operator.arithmetic() {
            Some(op) => self.plan.graph.binary(op, left, right.node),
            None if operator == Operator::In => self.contains(&right, left),
            None => {
                let contains = self.contains(&right, left);
                self.plan.graph.unary(Unary::Not, contains)
            }
        }
    }

    fn comparison(
        &mut self,
        relations: &[Relation],
        operands: &[Term],
        frame: &mut CallFrame,
    ) -> NodeId {
        let operands = self.nodes(operands, frame);
        let graph = &mut self.plan.graph;
        let mut all = graph.truth(true);
        for (relation, &[a, b]) in relations.iter().zip(operands.array_windows()) {
            let holds = match relation {
                Relation::Less => graph.binary(Binary::Less, a, b),
                Relation::AtMost => graph.binary(Binary::AtMost, a, b),
                Relation::Greater => graph.binary(Binary::Less, b, a),
                Relation::AtLeast => graph.binary(Binary::AtMost, b, a),
                Relation::Equal => graph.binary(Binary::Equal, a, b),
                Relation::Unequal => {
                    let equal = graph.binary(Binary::Equal, a, b);
                    graph.unary(Unary::Not, equal)
                }
            };
            all = graph.binary(Binary::And, all, holds);
        }
        all
    }

    fn conditional(&mut self, [condition, a, b]: &[Term; 3], frame: &mut CallFrame) -> Lowered {
        let condition = self.term(condition, frame).node;
        let taken = match self.plan.graph[condition].constant {
            Some(1.0) => a,
            Some(0.0) => b,
            _ => {
                let a = self.term(a, frame);
                let b = self.term(b, frame);
                return self.choose(SelectKind::If, condition, a, b);
            }
        };
        let taken = self.term(taken, frame);
        self.through(condition, taken)
    }

    /// `value`, but with no value wherever `gate` has none.
    pub(super) fn through(&mut self, gate: NodeId, value: Lowered) -> Lowered {
        Lowered {
            node: self.plan.graph.binary(Binary::Through, gate, value.node),
            ..value
        }
    }

    pub(super) fn choose(
        &mut self,
        choice: SelectKind,
        condition: NodeId,
        a: Lowered,
        b: Lowered,
    ) -> Lowered {
        let node = self
            .plan
            .graph
            .add(Op::Select(choice), &[condition, a.node, b.node]);
        let structure = match (&a.structure, &b.structure) {
            (Structure::Scalar, Structure::Scalar) => Structure::Scalar,
            (Structure::List(_), _) | (_, Structure::List(_)) => {
                self.either_list(condition, &a, &b)
            }
            _ => Structure::Either(condition, Arc::new([a, b])),
        };
        Lowered { node, structure }
    }

    fn search(&mut self, search: Search, over: &Over, frame: &mut CallFrame) -> NodeId {
        if frame.searches == limits::SEARCH_NESTING {
            self.error = Some(LowerError::SearchesTooDeep);
            return self.nothing().node;
        }
        let mut args = vec![
            self.term(&over.low, frame).node,
            self.term(&over.high, frame).node,
        ];
        let bit = 1 << frame.searches;
        let variable = self.plan.graph.add_varying(Op::Variable, bit);
        frame.locals.push(Lowered::scalar(variable));
        frame.loops += 1;
        frame.searches += 1;
        let before = self.work;
        let body = self.term(&over.value, frame).node;
        // The body is run at least once for each piece of the scan.
        self.work = self
            .work
            .saturating_add((self.work - before).saturating_mul(PIECES));
        self.may_continue();
        frame.loops -= 1;
        frame.searches -= 1;
        frame.locals.pop();
        args.extend(self.plan.graph.captures(body, bit));
        self.plan.graph.add(
            Op::Search {
                search,
                variable,
                body,
            },
            &args,
        )
    }

    fn built_in(
        &mut self,
        function: BuiltIn,
        arguments: &[Term],
        frame: &mut CallFrame,
    ) -> Lowered {
        let Some(first) = arguments.first() else {
            return self.nothing();
        };
        Lowered::scalar(match function {
            BuiltIn::Stated => return self.stated(first, frame),
            BuiltIn::Join => return self.joined(arguments, frame),
            BuiltIn::First => {
                let mut values = self.terms(arguments, frame).into_iter().rev();
                let last = values.next().unwrap_or_else(|| self.nothing());
                return values.fold(last, |fallback, preferred| {
                    let is_missing = self.is_missing(preferred.node);
                    self.choose(SelectKind::Fallback, is_missing, fallback, preferred)
                });
            }
            BuiltIn::Present | BuiltIn::Defined => {
                let value = self.term(first, frame).node;
                self.has_value(function, value)
            }
            BuiltIn::Matches => {
                let arguments = self.nodes(arguments, frame);
                self.plan.graph.add(Op::Matches, &arguments)
            }
            BuiltIn::Undefined => {
                let why = self.message(first, frame);
                self.plan.graph.add(Op::Undefined, &[why])
            }
            _ if function.is_draw() || function.is_statistic() => {
                let arguments = self.nodes(arguments, frame);
                self.random(function, &arguments, frame)
            }
            _ => {
                let list = if arguments.len() == 1 {
                    self.term(first, frame)
                } else {
                    self.listed(arguments, frame)
                };
                self.aggregate(function, &list)
            }
        })
    }

    pub(super) fn is_missing(&mut self, value: NodeId) -> NodeId {
        let is_missing = self.plan.graph.is_missing(value, self.library);
        self.plan.graph.add(Op::Hidden, &[is_missing])
    }

    /// `present` is false for a missing value, and `defined` for one that is out of range. For the
    /// other way of having no value, each is undecided.
    fn has_value(&mut self, function: BuiltIn, value: NodeId) -> NodeId {
        let is_missing = self.is_missing(value);
        let graph = &mut self.plan.graph;
        let no = graph.truth(false);
        let yes = graph.truth(true);
        let yes = graph.binary(Binary::Through, value, yes);
        if function == BuiltIn::Present {
            return graph.select(SelectKind::If, is_missing, no, yes);
        }
        let void = graph.unary(Unary::IsVoid, value);
        let void = graph.add(Op::Hidden, &[void]);
        let decided = graph.select(SelectKind::If, void, no, yes);
        graph.select(SelectKind::If, is_missing, yes, decided)
    }
}
