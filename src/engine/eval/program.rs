//! The instructions that compute some of a graph's nodes.
//!
//! Building a program folds constants, shares equal subexpressions, drops what is not needed, and
//! reuses registers so that a block of rows stays in the cache.

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::graph::{Graph, NodeId, Op};
use crate::base::math::{Binary, Unary, select};
use crate::base::stack::deeper;
use crate::language::compile::{Library, Question, Search, TableId};

#[derive(Debug, Default)]
pub(crate) struct Program {
    /// The nodes whose columns the caller supplies, in this order.
    pub(crate) inputs: Vec<NodeId>,
    pub(super) instructions: Vec<Instruction>,
    pub(super) outputs: Vec<Operand>,
    pub(super) registers: usize,
    /// The registers that hold a constant throughout.
    pub(super) constants: Vec<(usize, f64)>,
    /// The bodies of its searches. Each takes the variable first.
    pub(super) bodies: Vec<Program>,
}

#[derive(Debug)]
pub(super) struct Instruction {
    pub(super) code: Opcode,
    pub(super) args: Args,
    pub(super) out: usize,
}

type Args = SmallVec<[Operand; 3]>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Opcode {
    Unary(Unary),
    Binary(Binary),
    Select,
    Table(TableId, Question),
    /// Whether its argument matches the pattern whose symbol has these bits.
    Matches(u64),
    /// Its arguments are the two ends, then the inputs of the body with this index.
    Search(Search, usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operand {
    /// The bits of an `f64`. In a finished program, only outputs are constants.
    Constant(u64),
    Input(usize),
    Register(usize),
}

impl Operand {
    fn of(value: f64) -> Self {
        Self::Constant(value.to_bits())
    }

    fn constant(self) -> Option<f64> {
        match self {
            Self::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }
}

/// Where a node's value comes from.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Supply {
    /// It is computed or, for an input, a draw or a statistic, supplied as a column.
    AsUsual,
    Known(f64),
    Column,
}

impl Program {
    pub(crate) fn new(
        library: &Library,
        graph: &Graph,
        outputs: &[NodeId],
        supply: &dyn Fn(NodeId) -> Supply,
    ) -> Self {
        let mut builder = ProgramBuilder::new(library, graph, supply);
        let outputs = outputs.iter().map(|&node| builder.operand(node)).collect();
        builder.finish(outputs)
    }

    /// Like [`Self::new`], but a known value that an instruction needs is one more input. Also gives
    /// every node that was folded, with its value.
    pub(super) fn with_known_inputs(
        library: &Library,
        graph: &Graph,
        output: NodeId,
        supply: &dyn Fn(NodeId) -> Supply,
    ) -> (Self, Vec<(NodeId, f64)>) {
        let mut builder = ProgramBuilder::new(library, graph, supply);
        builder.known = Some(Vec::new());
        let output = builder.argument(output);
        let known = builder.known.take().unwrap_or_default();
        (builder.finish(vec![output]), known)
    }

    pub(crate) fn output_count(&self) -> usize {
        self.outputs.len()
    }

    pub(crate) fn has_searches(&self) -> bool {
        let is_search = |it: &Instruction| matches!(it.code, Opcode::Search(..));
        self.instructions.iter().any(is_search)
    }

    /// Whether its outputs change smoothly with its inputs, wherever they have values.
    pub(super) fn is_continuous(&self) -> bool {
        self.instructions
            .iter()
            .all(|instruction| match instruction.code {
                Opcode::Unary(op) => !matches!(op, Unary::Floor | Unary::Ceil | Unary::Round),
                Opcode::Binary(_) => true,
                Opcode::Select | Opcode::Table(..) | Opcode::Matches(_) | Opcode::Search(..) => {
                    false
                }
            })
    }
}

/// About how many nodes one rule has.
const USUAL_NODES: usize = 100;

struct ProgramBuilder<'a> {
    library: &'a Library,
    graph: &'a Graph,
    supply: &'a dyn Fn(NodeId) -> Supply,
    done: FxHashMap<NodeId, Operand>,
    shared: FxHashMap<(Opcode, Args), Operand>,
    /// The nodes that were folded. None if their values are to be constants of the program.
    known: Option<Vec<(NodeId, f64)>>,
    program: Program,
}

impl<'a> ProgramBuilder<'a> {
    fn new(library: &'a Library, graph: &'a Graph, supply: &'a dyn Fn(NodeId) -> Supply) -> Self {
        Self {
            library,
            graph,
            supply,
            done: FxHashMap::with_capacity_and_hasher(USUAL_NODES, FxBuildHasher),
            shared: FxHashMap::with_capacity_and_hasher(USUAL_NODES / 2, FxBuildHasher),
            known: None,
            program: Program::default(),
        }
    }

    fn operand(&mut self, id: NodeId) -> Operand {
        if let Some(value) = self.graph[id].constant {
            return Operand::of(value);
        }
        if let Some(&operand) = self.done.get(&id) {
            return operand;
        }
        let operand = match (self.supply)(id) {
            Supply::Known(value) => Operand::of(value),
            Supply::Column => self.input(id),
            Supply::AsUsual => deeper(|| self.compute(id)),
        };
        if let (Some(known), Some(value)) = (&mut self.known, operand.constant()) {
            known.push((id, value));
        }
        self.done.insert(id, operand);
        operand
    }

    /// A node as an instruction or an output takes it.
    fn argument(&mut self, id: NodeId) -> Operand {
        let operand = self.operand(id);
        let is_of_feature = operand.constant().is_some() && self.graph[id].constant.is_none();
        if is_of_feature && self.known.is_some() {
            self.input(id)
        } else {
            operand
        }
    }

    fn input(&mut self, id: NodeId) -> Operand {
        self.program.inputs.push(id);
        Operand::Input(self.program.inputs.len() - 1)
    }

    fn compute(&mut self, id: NodeId) -> Operand {
        let args = self.graph[id].args.as_slice();
        match self.graph[id].op {
            Op::Input(_) | Op::Variable | Op::Draw(_) | Op::Statistic { .. } => self.input(id),
            Op::Constant | Op::Cell { .. } | Op::Nothing | Op::Undefined => Operand::of(f64::NAN),
            Op::Step(_) | Op::Hidden => self.operand(args[0]),
            Op::Unary(op) => self.emit_nodes(Opcode::Unary(op), args),
            Op::Binary(op) => self.binary(op, args),
            Op::Default(_) => self.binary(Binary::OrElse, args),
            Op::Guard(_) => self.binary(Binary::Provided, args),
            Op::Select(_) => match self.operand(args[0]).constant() {
                Some(1.0) => self.operand(args[1]),
                Some(0.0) => self.operand(args[2]),
                Some(_) => Operand::of(f64::NAN),
                None => self.emit_nodes(Opcode::Select, args),
            },
            Op::Lookup(table, column) => {
                self.emit_nodes(Opcode::Table(table, Question::Value(column)), args)
            }
            Op::Vacant(table, column) => {
                self.emit_nodes(Opcode::Table(table, Question::Vacant(column)), args)
            }
            Op::Matches => {
                let pattern = self.graph[args[1]].constant.unwrap_or(f64::NAN);
                self.emit_nodes(Opcode::Matches(pattern.to_bits()), &args[..1])
            }
            Op::Found(table) => self.emit_nodes(Opcode::Table(table, Question::Found), args),
            Op::Search {
                search,
                variable,
                body,
            } => self.search(search, variable, body, args),
        }
    }

    /// Leaves the second operand out where the first settles the result.
    fn binary(&mut self, op: Binary, args: &[NodeId]) -> Operand {
        let a = self.operand(args[0]);
        match (op, a.constant()) {
            (Binary::And, Some(0.0)) | (Binary::Or, Some(1.0)) => return a,
            (Binary::And | Binary::Provided, Some(1.0)) | (Binary::Or, Some(0.0)) => {
                return self.operand(args[1]);
            }
            (Binary::OrElse, Some(x)) => return if x.is_nan() { self.operand(args[1]) } else { a },
            (Binary::Through, Some(x)) if !x.is_nan() => return self.operand(args[1]),
            (Binary::And | Binary::Or, _) | (_, None) => {}
            (_, Some(x)) if x.is_nan() || op == Binary::Provided => return Operand::of(f64::NAN),
            _ => {}
        }
        let b = self.operand(args[1]);
        match (op, b.constant()) {
            (Binary::And, Some(0.0)) | (Binary::Or, Some(1.0)) => b,
            (Binary::And | Binary::Multiply | Binary::Divide, Some(1.0))
            | (Binary::Or, Some(0.0)) => a,
            (Binary::OrElse, Some(x)) if x.is_nan() => a,
            (Binary::And | Binary::Or, _) => self.emit_nodes(Opcode::Binary(op), args),
            (_, Some(x)) if x.is_nan() => b,
            _ => self.emit_nodes(Opcode::Binary(op), args),
        }
    }

    fn search(
        &mut self,
        search: Search,
        variable: NodeId,
        body: NodeId,
        args: &[NodeId],
    ) -> Operand {
        let captured: FxHashMap<NodeId, Operand> =
            args[2..].iter().map(|&id| (id, self.operand(id))).collect();
        let supply = |id| {
            captured.get(&id).map_or(Supply::AsUsual, |outer| {
                outer.constant().map_or(Supply::Column, Supply::Known)
            })
        };
        let mut inner = ProgramBuilder::new(self.library, self.graph, &supply);
        inner.operand(variable);
        let output = inner.operand(body);
        let body = inner.finish(vec![output]);
        let ends = [self.operand(args[0]), self.operand(args[1])];
        let captures = body
            .inputs
            .iter()
            .filter_map(|id| captured.get(id).copied());
        let operands = ends.into_iter().chain(captures).collect();
        self.program.bodies.push(body);
        self.emit(
            Opcode::Search(search, self.program.bodies.len() - 1),
            operands,
        )
    }

    fn emit_nodes(&mut self, code: Opcode, nodes: &[NodeId]) -> Operand {
        let args: Args = nodes.iter().map(|&node| self.operand(node)).collect();
        match self.folded(code, &args) {
            Some(value) => Operand::of(value),
            None if self.known.is_none() => self.emit(code, args),
            None => {
                let args = nodes.iter().map(|&node| self.argument(node)).collect();
                self.emit(code, args)
            }
        }
    }

    /// The result of an instruction whose arguments are all constants.
    fn folded(&self, code: Opcode, args: &[Operand]) -> Option<f64> {
        let constants = args.iter().map(|arg| arg.constant());
        let constants: SmallVec<[f64; 3]> = constants.collect::<Option<_>>()?;
        match (code, &constants[..]) {
            (Opcode::Unary(op), &[x]) => Some(op.apply(x)),
            (Opcode::Binary(op), &[a, b]) => Some(op.apply(a, b)),
            (Opcode::Select, &[c, a, b]) => Some(select(c, a, b)),
            (Opcode::Matches(pattern), &[text]) => {
                Some(self.library.matches(text, f64::from_bits(pattern)))
            }
            (Opcode::Table(table, question), keys) => {
                Some(self.library.tables[table].answer(question, keys))
            }
            _ => None,
        }
    }

    fn emit(&mut self, code: Opcode, args: Args) -> Operand {
        let instructions = &mut self.program.instructions;
        *self
            .shared
            .entry((code, args))
            .or_insert_with_key(|(_, args)| {
                instructions.push(Instruction {
                    code,
                    args: args.clone(),
                    out: instructions.len(),
                });
                Operand::Register(instructions.len() - 1)
            })
    }

    /// Drops dead instructions and allocates registers. Before this, each result has its own.
    fn finish(self, mut outputs: Vec<Operand>) -> Program {
        let mut program = self.program;
        let mut allocated: Vec<Option<usize>> = vec![None; program.instructions.len()];
        let mut free = Vec::new();
        let mut constants = FxHashMap::default();
        let mut count = 0..;
        let mut fresh = || count.next().unwrap_or(0);
        for output in &mut outputs {
            if let Operand::Register(result) = output {
                *result = *allocated[*result].get_or_insert_with(&mut fresh);
            }
        }
        // Going backwards, a register is taken at a value's last use, and freed at its definition.
        let mut kept = Vec::new();
        for mut instruction in program.instructions.into_iter().rev() {
            let Some(out) = allocated[instruction.out] else {
                continue;
            };
            for arg in &mut instruction.args {
                *arg = match *arg {
                    Operand::Register(result) => Operand::Register(
                        *allocated[result]
                            .get_or_insert_with(|| free.pop().unwrap_or_else(&mut fresh)),
                    ),
                    Operand::Constant(bits) => {
                        Operand::Register(*constants.entry(bits).or_insert_with(&mut fresh))
                    }
                    input @ Operand::Input(_) => input,
                };
            }
            free.push(out);
            kept.push(Instruction { out, ..instruction });
        }
        kept.reverse();
        program.constants = constants
            .into_iter()
            .map(|(bits, register)| (register, f64::from_bits(bits)))
            .collect();
        program.instructions = kept;
        program.outputs = outputs;
        program.registers = fresh();
        program
    }
}
