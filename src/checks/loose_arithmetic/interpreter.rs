//! Runs a `Program`, one cell at a time.

use fermibose_kernels::arguments::{self, Argument};
use naga::{Block, Expression, Function, Handle, Statement};

use super::operations;
use super::program::{Frame, Place, Program};
use super::word::Word;

/// How a block of statements ended.
#[derive(PartialEq)]
enum Ending {
    Normal,
    Break,
    Continue,
    Return,
}

/// Runs a shader on one cell at a time.
pub struct Interpreter<'a> {
    program: &'a Program,
    memory: Vec<Word>,
}

/// The function that is running.
#[derive(Clone, Copy)]
struct Running<'a> {
    function: &'a Function,
    frame: &'a Frame,
}

impl<'a> Running<'a> {
    fn place(self, expression: Handle<Expression>) -> &'a Place {
        &self.frame.expressions[expression.index()]
    }
}

impl<'a> Interpreter<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, memory: program.memory.clone() }
    }

    /// Fills `outputs` with the cell's fields, and returns its status code.
    pub fn cell(&mut self, inputs: &[f32], outputs: &mut [f32]) -> u32 {
        let program = self.program;
        let globals_end = program.globals.last().unwrap().end;
        self.memory[..globals_end].copy_from_slice(&program.memory[..globals_end]);
        let start_of = |argument: Argument| program.binding(argument.binding());
        let cells = arguments::DISPATCH.iter().position(|&word| word == arguments::Word::Cells).unwrap();
        self.memory[start_of(Argument::Dispatch) + cells] = Word::of_bits(1);
        for (index, input) in inputs.iter().enumerate() {
            self.memory[start_of(Argument::Input(index))] = Word::of_bits(input.to_bits());
        }
        self.call(Running {
            function: &program.module.entry_points[0].function,
            frame: program.frames.last().unwrap(),
        });
        for (output, word) in outputs.iter_mut().zip(&self.memory[start_of(Argument::Outputs)..]) {
            *output = f32::from_bits(word.bits);
        }
        self.memory[start_of(Argument::Statuses)].bits
    }

    fn call(&mut self, running: Running) {
        for (words, first_value) in &running.frame.locals {
            match first_value {
                Some(first_value) => self.memory.copy_within(first_value.clone(), words.start),
                None => self.memory[words.clone()].fill(Word::default()),
            }
        }
        self.run(running, &running.function.body);
    }

    /// One component of a value. A scalar stands for all of a vector's.
    fn component(&self, place: &Place, index: usize) -> Word {
        self.memory[place.words.start + index.min(place.words.len() - 1)]
    }

    fn copy(&mut self, from: usize, to: usize, words: usize) {
        for index in 0..words {
            self.memory[to + index] = self.memory[from + index];
        }
    }

    fn copy_value(&mut self, from: &Place, to: usize) {
        self.copy(from.words.start, to, from.words.len());
    }

    fn run(&mut self, running: Running, block: &Block) -> Ending {
        for statement in block {
            let ending = self.execute(running, statement);
            if ending != Ending::Normal {
                return ending;
            }
        }
        Ending::Normal
    }

    fn execute(&mut self, running: Running, statement: &Statement) -> Ending {
        match *statement {
            Statement::Emit(ref range) => range.clone().for_each(|expression| self.evaluate(running, expression)),
            Statement::Block(ref block) => return self.run(running, block),
            Statement::If { condition, ref accept, ref reject } => {
                let holds = self.component(running.place(condition), 0).bits != 0;
                return self.run(running, if holds { accept } else { reject });
            }
            Statement::Loop { ref body, ref continuing, break_if: None } => loop {
                match self.run(running, body) {
                    Ending::Break => break,
                    Ending::Return => return Ending::Return,
                    Ending::Normal | Ending::Continue => self.run(running, continuing),
                };
            },
            Statement::Break => return Ending::Break,
            Statement::Continue => return Ending::Continue,
            Statement::Return { value } => {
                if let Some(value) = value {
                    self.copy_value(running.place(value), running.frame.result);
                }
                return Ending::Return;
            }
            Statement::Store { pointer, value } => {
                let address = self.component(running.place(pointer), 0).bits as usize;
                self.copy_value(running.place(value), address);
            }
            Statement::Call { function, ref arguments, result } => {
                let frame = &self.program.frames[function.index()];
                for (&argument, words) in arguments.iter().zip(&frame.arguments) {
                    self.copy_value(running.place(argument), words.start);
                }
                self.call(Running { function: &self.program.module.functions[function], frame });
                if let Some(Place { words, .. }) = result.map(|result| running.place(result)) {
                    self.copy(frame.result, words.start, words.len());
                }
            }
            ref other => panic!("unknown statement {other:?}"),
        }
        Ending::Normal
    }

    fn evaluate(&mut self, running: Running, handle: Handle<Expression>) {
        let place = running.place(handle);
        let of = |expression| running.place(expression);
        match running.function.expressions[handle] {
            Expression::Access { base, index } => {
                self.access(of(base), place.step * self.component(of(index), 0).bits as usize, place);
            }
            Expression::AccessIndex { base, .. } => self.access(of(base), place.step, place),
            Expression::Load { pointer } => {
                self.copy(self.component(of(pointer), 0).bits as usize, place.words.start, place.words.len());
            }
            Expression::Compose { ref components, .. } => {
                let mut next = place.words.start;
                for &part in components {
                    self.copy_value(of(part), next);
                    next += of(part).words.len();
                }
            }
            ref expression => {
                for (index, word) in place.words.clone().enumerate() {
                    self.memory[word] = self.componentwise(running, expression, index);
                }
            }
        }
    }

    fn access(&mut self, whole: &Place, offset: usize, part: &Place) {
        if whole.is_pointer {
            self.memory[part.words.start] = Word::of_bits(self.component(whole, 0).bits + offset as u32);
        } else {
            self.copy(whole.words.start + offset, part.words.start, part.words.len());
        }
    }

    fn componentwise(&self, running: Running, expression: &Expression, index: usize) -> Word {
        let word = |of| self.component(running.place(of), index);
        let kind = |of| running.place(of).kind;
        match *expression {
            Expression::Splat { value, .. } => word(value),
            Expression::Swizzle { vector, pattern, .. } => {
                self.component(running.place(vector), pattern[index] as usize)
            }
            Expression::Unary { op, expr } => operations::unary(op, kind(expr), word(expr)),
            Expression::Binary { op, left, right } => operations::binary(op, kind(left), word(left), word(right)),
            Expression::Select { condition, accept, reject } => {
                word(if word(condition).bits != 0 { accept } else { reject })
            }
            Expression::Math { fun, arg, arg1, arg2, .. } => {
                operations::math(fun, kind(arg), [Some(arg), arg1, arg2].map(|of| of.map(word).unwrap_or_default()))
            }
            Expression::As { expr, target } => operations::convert(kind(expr), target.kind, word(expr)),
            Expression::Bitcast { expr, .. } => Word::of_bits(word(expr).bits),
            ref other => panic!("unknown expression {other:?}"),
        }
    }
}
