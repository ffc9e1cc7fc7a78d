//! The value of every node for one feature, which is what an explanation needs.
//!
//! For one row and all nodes there is nothing to gain from a program, so this walks the graph itself.

use smallvec::SmallVec;

use super::graph::{Graph, Node, NodeId, Op};
use super::{Machine, Program, Supply};
use crate::base::math::{Binary, select};
use crate::language::compile::{Library, Question};

/// NaN for a node that has no value, or has many. `given` supplies the inputs and the statistics.
pub(crate) fn values(library: &Library, graph: &Graph, given: impl Fn(NodeId) -> f64) -> Vec<f64> {
    let mut values: Vec<f64> = Vec::with_capacity(graph.len());
    for (id, node) in graph.iter() {
        let Node {
            op, args, constant, ..
        } = node;
        let arg = |at: usize| values[args[at].index()];
        let ask = |table, question| {
            let keys: SmallVec<[f64; 4]> = (0..args.len()).map(arg).collect();
            library.tables[table].answer(question, &keys)
        };
        let value = match *op {
            _ if let Some(constant) = *constant => constant,
            _ if !node.is_fixed() => f64::NAN,
            Op::Input(_) | Op::Statistic { .. } => given(id),
            Op::Step(_) | Op::Hidden => arg(0),
            Op::Unary(op) => op.apply(arg(0)),
            Op::Binary(op) => op.apply(arg(0), arg(1)),
            Op::Default(_) => Binary::OrElse.apply(arg(0), arg(1)),
            Op::Guard(_) => Binary::Provided.apply(arg(0), arg(1)),
            Op::Select(_) => select(arg(0), arg(1), arg(2)),
            Op::Lookup(table, column) => ask(table, Question::Value(column)),
            Op::Vacant(table, column) => ask(table, Question::Vacant(column)),
            Op::Found(table) => ask(table, Question::Found),
            Op::Matches => library.matches(arg(0), arg(1)),
            Op::Search { .. } => search(library, graph, id, &values),
            Op::Constant
            | Op::Cell { .. }
            | Op::Nothing
            | Op::Undefined
            | Op::Variable
            | Op::Draw(_) => f64::NAN,
        };
        values.push(value);
    }
    values
}

/// Runs the search at `id`, given the values of the nodes before it.
fn search(library: &Library, graph: &Graph, id: NodeId, values: &[f64]) -> f64 {
    let supply = |other: NodeId| {
        if graph[id].args.contains(&other) {
            Supply::Known(values[other.index()])
        } else {
            Supply::AsUsual
        }
    };
    let program = Program::new(library, graph, &[id], &supply);
    let no_inputs: &[[f64; 1]] = &[];
    Machine::new(library, &program, 1)
        .run(no_inputs, 1)
        .get(0, 0)
}
