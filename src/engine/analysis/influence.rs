//! Which nodes of a plan an input or a caveat can bear on, whatever the feature.
//!
//! Each set is worked out once for a plan. Work on one feature then passes over all other nodes.

use super::NodeSet;
use super::prepared_plan::PreparedPlan;
use crate::engine::eval::{Node, Op, StepKind};
use crate::language::compile::{DefId, Library};

impl PreparedPlan {
    /// The nodes that a program must compute if `input` varies. It can fold each of the others to a
    /// number. None if the plan does not read that input.
    pub(super) fn varying_with(&self, input: DefId) -> Option<&NodeSet> {
        let is_source = |_, node: &Node| match node.op {
            Op::Input(leaf) => self.leaves[leaf].input == input,
            op => op.is_never_folded(),
        };
        let nodes = self.influences.inputs.get(&input)?;
        Some(nodes.get_or_init(|| NodeSet::made_from(&self.graph, is_source)))
    }

    /// The nodes that may rest on a correction, an assumption or a house rule.
    pub(crate) fn resting_on_caveats(&self, library: &Library) -> &NodeSet {
        self.influences.caveats.get_or_init(|| {
            let tables = library.tables.values();
            let catalogued: Vec<_> = tables.filter_map(|table| table.catalogue).collect();
            let is_source = |_, node: &Node| match node.op {
                Op::Step(step) => has_caveat(library, self.steps[step].kind),
                Op::Cell { table, .. } | Op::Lookup(table, _) => {
                    library.tables[table].has_caveats()
                }
                Op::Input(leaf) => {
                    let kind = library.defs[self.leaves[leaf].input].kind;
                    kind.is_some_and(|kind| catalogued.contains(&kind))
                }
                _ => false,
            };
            NodeSet::made_through(&self.graph, is_source, |node| node.op != Op::Hidden)
        })
    }

    /// The nodes that are made from a loop over a kind's features.
    pub(crate) fn looping_over_features(&self) -> &NodeSet {
        let is_list = |id, _: &Node| self.feature_lists.contains(&id);
        let nodes = &self.influences.feature_lists;
        nodes.get_or_init(|| NodeSet::made_from(&self.graph, is_list))
    }
}

fn has_caveat(library: &Library, step: StepKind) -> bool {
    match step {
        StepKind::Def(def) => {
            let def = &library.defs[def];
            def.caveat.is_some() || def.overridden.is_some()
        }
        StepKind::Rule(rule) => {
            let rule = &library.rules[rule];
            rule.clauses.caveat.is_some() || rule.overridden.is_some()
        }
        StepKind::Extra => false,
    }
}
