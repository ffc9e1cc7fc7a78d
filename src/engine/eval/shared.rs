//! Programs that are built for one feature, and then serve others.
//!
//! Folding asks only whether a known value is 0, 1, no value, or any other number. So a program that
//! takes its known values as inputs serves every feature for which those answers are the same.

use std::sync::{Arc, PoisonError, RwLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::graph::{Graph, NodeId};
use super::program::{Program, Supply};
use crate::language::compile::Library;

/// The most programs that are kept for one signature.
const MOST_VARIANTS: usize = 16;

/// The most signatures that programs are kept for.
const MOST_SIGNATURES: usize = 256;

/// A program that rests on more known values is not kept. Only a long loop has so many.
const MOST_KNOWN: usize = 1024;

/// All that folding sees of a known value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum ValueClass {
    Zero,
    One,
    Void,
    Other,
}

impl ValueClass {
    fn of(value: f64) -> Self {
        match value {
            0.0 => Self::Zero,
            1.0 => Self::One,
            _ if value.is_nan() => Self::Void,
            _ => Self::Other,
        }
    }
}

#[derive(Debug)]
struct SharedProgram {
    program: Arc<Program>,
    /// The nodes that were folded, each after those that it is made from.
    known: Vec<(NodeId, ValueClass)>,
}

/// What a program computes, and from what.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct ProgramSignature {
    pub(crate) output: NodeId,
    /// The inputs that are not known.
    pub(crate) variables: SmallVec<[NodeId; 4]>,
}

/// The programs that have been built from one graph.
#[derive(Debug, Default)]
pub(crate) struct SharedPrograms(RwLock<FxHashMap<ProgramSignature, Vec<SharedProgram>>>);

impl SharedPrograms {
    /// A program that serves the feature whose nodes have these values, if one was built.
    pub(crate) fn find(
        &self,
        signature: &ProgramSignature,
        value: impl Fn(NodeId) -> f64,
    ) -> Option<Arc<Program>> {
        let holds = |&(node, class): &(NodeId, ValueClass)| ValueClass::of(value(node)) == class;
        let programs = self.0.read().unwrap_or_else(PoisonError::into_inner);
        let mut variants = programs.get(signature)?.iter();
        let found = variants.find(|it| it.known.iter().all(holds))?;
        Some(Arc::clone(&found.program))
    }

    /// Builds a program and keeps it. Which nodes `supply` knows must follow from the signature.
    pub(crate) fn build(
        &self,
        library: &Library,
        graph: &Graph,
        signature: &ProgramSignature,
        supply: &dyn Fn(NodeId) -> Supply,
    ) -> Arc<Program> {
        let (program, known) = Program::with_known_inputs(library, graph, signature.output, supply);
        let program = Arc::new(program);
        // The body of a search has the feature's values in it.
        if !program.bodies.is_empty() || known.len() > MOST_KNOWN {
            return program;
        }
        let mut programs = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if programs.len() == MOST_SIGNATURES && !programs.contains_key(signature) {
            return program;
        }
        let variants = programs.entry(signature.clone()).or_default();
        if variants.len() < MOST_VARIANTS {
            let classify = |(node, value)| (node, ValueClass::of(value));
            variants.push(SharedProgram {
                program: Arc::clone(&program),
                known: known.into_iter().map(classify).collect(),
            });
        }
        program
    }
}
