//! The one interpreter. It runs a program on a block of rows, an instruction at a time.

use smallvec::SmallVec;

use super::prefetcher::Prefetcher;
use super::program::{Opcode, Operand, Program};
use super::registers::{ReadableRegisters, Registers};
use crate::base::math::{Binary, Unary};
use crate::language::compile::{Library, Question, Search, Table};

/// Rows in a block: enough to spread the cost of dispatch, few enough to stay in the cache.
pub(crate) const BLOCK: usize = 512;

/// What a machine can compute with.
pub(crate) trait Domain: Copy + Sized {
    /// Stands for a value that is not known.
    const UNKNOWN: Self;

    fn exactly(value: f64) -> Self;
    fn unary(op: Unary, out: &mut [Self], xs: &[Self]);
    fn binary(op: Binary, out: &mut [Self], left: &[Self], right: &[Self]);
    fn select(condition: Self, a: Self, b: Self) -> Self;
    /// The outcome of a test that only one particular text can be put to.
    fn test(text: Self, test: impl Fn(f64) -> f64) -> Self;
    fn ask(table: &Table, question: Question, keys: &[Self]) -> Self;
    fn search(search: Search, body: SearchBody<'_, '_, Self>, ends: [&[Self]; 2], out: &mut [Self]);
}

/// A program with its registers.
pub(crate) struct Machine<'a, D> {
    library: &'a Library,
    program: &'a Program,
    registers: Registers<D>,
    bodies: Vec<Machine<'a, D>>,
    /// Whether its rows are the samples of a simulation, for which searches are not proved.
    is_sampling: bool,
    /// Whether each run's inputs lie in memory right after those of the run before.
    is_streaming: bool,
}

impl<'a, D: Domain> Machine<'a, D> {
    pub(crate) fn new(library: &'a Library, program: &'a Program, rows: usize) -> Self {
        let mut registers = Registers::new(program.registers, rows, D::exactly(f64::NAN));
        for &(register, value) in &program.constants {
            registers.split(register).0.fill(D::exactly(value));
        }
        let bodies = program
            .bodies
            .iter()
            .map(|body| Self::new(library, body, rows))
            .collect();
        Self {
            library,
            program,
            registers,
            bodies,
            is_sampling: false,
            is_streaming: false,
        }
    }

    /// The same machine, for rows that are the samples of a simulation.
    pub(crate) fn sampling(mut self) -> Self {
        self.is_sampling = true;
        self.bodies = self.bodies.into_iter().map(Self::sampling).collect();
        self
    }

    /// The same machine, for runs that go down long columns.
    pub(crate) fn streaming(mut self) -> Self {
        self.is_streaming = true;
        self
    }

    pub(super) fn is_sampling(&self) -> bool {
        self.is_sampling
    }

    /// Runs the program on `rows` rows, given a column for each of [`Program::inputs`].
    pub(crate) fn run<'r, C: AsRef<[D]>>(
        &'r mut self,
        inputs: &'r [C],
        rows: usize,
    ) -> Results<'r, D, C> {
        let instructions = &self.program.instructions;
        let mut prefetcher = self
            .is_streaming
            .then(|| Prefetcher::new(inputs, rows, instructions.len()));
        for instruction in instructions {
            if let Some(prefetcher) = &mut prefetcher {
                prefetcher.step();
            }
            let (out, others) = self.registers.split(instruction.out);
            let out = &mut out[..rows];
            let args = instruction.args.as_slice();
            let arg = |at: usize| &column(args[at], others, inputs)[..rows];
            match instruction.code {
                Opcode::Unary(op) => D::unary(op, out, column(args[0], others, inputs)),
                Opcode::Binary(op) => {
                    let left = column(args[0], others, inputs);
                    let right = column(args[1], others, inputs);
                    D::binary(op, out, left, right);
                }
                Opcode::Select => {
                    for (((out, &condition), &a), &b) in
                        out.iter_mut().zip(arg(0)).zip(arg(1)).zip(arg(2))
                    {
                        *out = D::select(condition, a, b);
                    }
                }
                Opcode::Table(table, question) => {
                    let table = &self.library.tables[table];
                    let columns: SmallVec<[&[D]; 4]> = (0..args.len()).map(arg).collect();
                    let mut keys = SmallVec::<[D; 4]>::from_elem(D::UNKNOWN, args.len());
                    for (row, out) in out.iter_mut().enumerate() {
                        for (key, column) in keys.iter_mut().zip(&columns) {
                            *key = column[row];
                        }
                        *out = D::ask(table, question, &keys);
                    }
                }
                Opcode::Matches(pattern) => {
                    let matches = |text| self.library.matches(text, f64::from_bits(pattern));
                    for (out, &text) in out.iter_mut().zip(arg(0)) {
                        *out = D::test(text, matches);
                    }
                }
                Opcode::Search(search, body) => {
                    let captured: SmallVec<[&[D]; 8]> = (2..args.len()).map(arg).collect();
                    let body = SearchBody {
                        machine: &mut self.bodies[body],
                        captured: &captured,
                    };
                    D::search(search, body, [arg(0), arg(1)], out);
                }
            }
        }
        Results {
            outputs: &self.program.outputs,
            registers: self.registers.readable(),
            inputs,
            rows,
        }
    }

    pub(super) fn library(&self) -> &'a Library {
        self.library
    }

    pub(crate) fn program(&self) -> &'a Program {
        self.program
    }
}

#[inline]
fn column<'r, D, C: AsRef<[D]>>(
    operand: Operand,
    registers: ReadableRegisters<'r, D>,
    inputs: &'r [C],
) -> &'r [D] {
    match operand {
        Operand::Register(register) => registers.get(register),
        Operand::Input(input) => inputs[input].as_ref(),
        Operand::Constant(_) => &[],
    }
}

/// The body of a search: for each row, a function of one variable.
pub(crate) struct SearchBody<'m, 'a, D> {
    pub(super) machine: &'m mut Machine<'a, D>,
    /// A column for each value that the body takes from outside.
    pub(super) captured: &'m [&'m [D]],
}

impl<D: Domain> SearchBody<'_, '_, D> {
    /// Evaluates each row's function at that row's `x`.
    pub(super) fn evaluate(&mut self, x: &[D], out: &mut [D]) {
        let inputs: SmallVec<[&[D]; 10]> = std::iter::once(x)
            .chain(self.captured.iter().copied())
            .collect();
        out.copy_from_slice(&self.machine.run(&inputs, x.len()).column(0));
    }
}

/// A program's outputs for one block.
pub(crate) struct Results<'r, D, C> {
    outputs: &'r [Operand],
    registers: ReadableRegisters<'r, D>,
    inputs: &'r [C],
    rows: usize,
}

impl<D: Domain, C: AsRef<[D]>> Results<'_, D, C> {
    pub(crate) fn get(&self, output: usize, row: usize) -> D {
        match self.outputs[output] {
            Operand::Constant(bits) => D::exactly(f64::from_bits(bits)),
            operand => column(operand, self.registers, self.inputs)[row],
        }
    }

    /// One output for every row.
    pub(crate) fn column(&self, output: usize) -> std::borrow::Cow<'_, [D]> {
        match self.outputs[output] {
            Operand::Constant(bits) => vec![D::exactly(f64::from_bits(bits)); self.rows].into(),
            operand => column(operand, self.registers, self.inputs)[..self.rows].into(),
        }
    }
}
