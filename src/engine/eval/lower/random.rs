//! Random values and their statistics.

use super::{CallFrame, Lowerer};
use crate::base::math::Binary::{Add, And, AtMost, Less, Multiply, Subtract};
use crate::base::math::Unary;
use crate::engine::eval::graph::{Node, NodeId, Op, SelectKind, Statistic};
use crate::engine::eval::plan::{Draw, StepKind};
use crate::language::compile::BuiltIn;

impl Lowerer<'_> {
    pub(super) fn random(
        &mut self,
        function: BuiltIn,
        arguments: &[NodeId],
        frame: &mut CallFrame,
    ) -> NodeId {
        match (function, arguments) {
            (BuiltIn::Normal, &[mean, sd]) => {
                let z = self.draw(true, frame);
                let zero = self.plan.graph.constant(0.0);
                let value = self.step_from(mean, sd, z);
                self.if_ordered(
                    &[zero, sd],
                    value,
                    "a standard deviation cannot be negative",
                )
            }
            (BuiltIn::Uniform, &[low, high]) => {
                let u = self.draw(false, frame);
                let width = self.plan.graph.binary(Subtract, high, low);
                let value = self.step_from(low, width, u);
                self.if_ordered(
                    arguments,
                    value,
                    "the ends of a uniform distribution are out of order",
                )
            }
            (BuiltIn::Triangular, &[low, mode, high]) => {
                let u = self.draw(false, frame);
                let value = self.triangular([low, mode, high], u);
                self.if_ordered(
                    arguments,
                    value,
                    "a triangular distribution's low end, mode and high end are out of order",
                )
            }
            (BuiltIn::Mean, &[body]) => self.statistic(Statistic::Mean, body),
            (BuiltIn::Sd, &[body]) => self.statistic(Statistic::Sd, body),
            (BuiltIn::Share, &[body]) => self.statistic(Statistic::Share, body),
            (BuiltIn::Quantile, &[body, share]) => {
                let [zero, one] = [0.0, 1.0].map(|end| self.plan.graph.constant(end));
                let value = self.statistic(Statistic::Quantile(share), body);
                self.if_ordered(
                    &[zero, share, one],
                    value,
                    "a quantile's share lies between 0 and 1",
                )
            }
            _ => self.nothing().node,
        }
    }

    fn draw(&mut self, normal: bool, frame: &mut CallFrame) -> NodeId {
        let name = match self.plan.steps[frame.step].kind {
            StepKind::Def(def) => self.library.defs[def].name.as_str(),
            StepKind::Rule(rule) => self.library.rules[rule].id.as_str(),
            StepKind::Extra => "",
        };
        frame.draws += 1;
        let draw = self.plan.draws.add(Draw {
            normal,
            step: frame.step,
            stream: format!("{name} {}", frame.draws),
        });

        self.plan.graph.add_varying(Op::Draw(draw), Node::RANDOM)
    }

    /// `start + size * steps`
    fn step_from(&mut self, start: NodeId, size: NodeId, steps: NodeId) -> NodeId {
        let distance = self.plan.graph.binary(Multiply, size, steps);
        self.plan.graph.binary(Add, start, distance)
    }

    /// The inverse of the distribution function at `u`.
    fn triangular(&mut self, [low, mode, high]: [NodeId; 3], u: NodeId) -> NodeId {
        let graph = &mut self.plan.graph;
        let width = graph.binary(Subtract, high, low);
        let rise = graph.binary(Subtract, mode, low);
        let fall = graph.binary(Subtract, high, mode);
        let before = graph.binary(Multiply, u, width);
        let after = graph.binary(Subtract, width, before);
        let [from_low, from_high] = [(before, rise), (after, fall)].map(|(part, side)| {
            let square = graph.binary(Multiply, part, side);
            graph.unary(Unary::Sqrt, square)
        });
        let rising = graph.binary(Add, low, from_low);
        let falling = graph.binary(Subtract, high, from_high);
        let is_rising = graph.binary(Less, before, rise);
        graph.select(SelectKind::If, is_rising, rising, falling)
    }

    /// `value`, provided that `ordered` is in rising order.
    fn if_ordered(&mut self, ordered: &[NodeId], value: NodeId, otherwise: &str) -> NodeId {
        let undefined = self.undefined(otherwise);
        let graph = &mut self.plan.graph;
        let always = graph.truth(true);
        let rises = ordered.windows(2).fold(always, |all, pair| {
            let step = graph.binary(AtMost, pair[0], pair[1]);
            graph.binary(And, all, step)
        });
        graph.select(SelectKind::If, rises, value, undefined)
    }

    fn statistic(&mut self, statistic: Statistic, body: NodeId) -> NodeId {
        let mut args = self.plan.graph.captures(body, Node::RANDOM);
        if let Statistic::Quantile(share) = statistic {
            args.push(share);
        }
        self.plan
            .graph
            .add(Op::Statistic { statistic, body }, &args)
    }
}
