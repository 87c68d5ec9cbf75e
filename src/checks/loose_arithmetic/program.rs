//! An f32 shader, with a place in one array of words for each of its variables and expressions.
//!
//! WGSL has no recursion, so those places are fixed. A pointer is the index of a word.

use std::ops::Range;

use naga::valid::{Capabilities, FunctionInfo, ValidationFlags, Validator};
use naga::{ArraySize, Expression, Function, Handle, Module, ScalarKind, Type, TypeInner};

use super::operations;
use super::word::Word;

/// The room for a storage buffer: enough for one cell.
const BUFFER_WORDS: usize = 64;

/// Where an expression's value is.
#[derive(Clone)]
pub struct Place {
    pub words: Range<usize>,
    pub kind: ScalarKind,
    pub is_pointer: bool,
    /// For an access to a part of something: the words before that member, or in each element.
    pub step: usize,
}

/// The places of one function.
pub struct Frame {
    pub arguments: Vec<Range<usize>>,
    /// Each local variable, and where its first value is.
    pub locals: Vec<(Range<usize>, Option<Range<usize>>)>,
    pub expressions: Vec<Place>,
    pub result: usize,
}

/// A parsed shader, with a place in memory for each of its values.
pub struct Program {
    pub module: Module,
    /// The words at the start of an invocation.
    pub memory: Vec<Word>,
    pub globals: Vec<Range<usize>>,
    /// One for each function, and last the entry point's.
    pub frames: Vec<Frame>,
}

fn words_of(module: &Module, of: Handle<Type>) -> usize {
    words_in(module, &module.types[of].inner)
}

fn words_in(module: &Module, inner: &TypeInner) -> usize {
    match *inner {
        TypeInner::Vector { size, .. } => size as usize,
        TypeInner::Array { base, size: ArraySize::Constant(count), .. } => {
            words_of(module, base) * count.get() as usize
        }
        TypeInner::Array { .. } => BUFFER_WORDS,
        TypeInner::Struct { ref members, .. } => members.iter().map(|member| words_of(module, member.ty)).sum(),
        _ => 1,
    }
}

/// See `Place::step`.
fn step_in(module: &Module, whole: &TypeInner, index: usize) -> usize {
    match *whole {
        TypeInner::Pointer { base, .. } => step_in(module, &module.types[base].inner, index),
        TypeInner::Struct { ref members, .. } => {
            members[..index].iter().map(|member| words_of(module, member.ty)).sum()
        }
        TypeInner::Array { base, .. } => index * words_of(module, base),
        _ => index,
    }
}

/// The words of a constant expression, or `None` if it is not constant.
fn constant(module: &Module, expressions: &naga::Arena<Expression>, handle: Handle<Expression>) -> Option<Vec<Word>> {
    Some(match expressions[handle] {
        Expression::Literal(literal) => vec![operations::literal(literal)],
        Expression::ZeroValue(of) => vec![Word::default(); words_of(module, of)],
        Expression::Constant(named) => constant(module, &module.global_expressions, module.constants[named].init)?,
        Expression::Splat { size, value } => constant(module, expressions, value)?.repeat(size as usize),
        Expression::Compose { ref components, .. } => {
            components.iter().map(|&part| constant(module, expressions, part)).collect::<Option<Vec<_>>>()?.concat()
        }
        _ => return None,
    })
}

fn allot(memory: &mut Vec<Word>, words: usize, first_value: Option<Vec<Word>>) -> Range<usize> {
    let start = memory.len();
    memory.extend(first_value.unwrap_or_default());
    memory.resize(start + words, Word::default());
    start..memory.len()
}

impl Frame {
    fn new(
        module: &Module,
        function: &Function,
        info: &FunctionInfo,
        globals: &[Range<usize>],
        memory: &mut Vec<Word>,
    ) -> Self {
        let mut allot_for = |of: Handle<Type>| allot(memory, words_of(module, of), None);
        let arguments: Vec<_> = function.arguments.iter().map(|argument| allot_for(argument.ty)).collect();
        let locals: Vec<_> = function.local_variables.iter().map(|(_, local)| allot_for(local.ty)).collect();
        let result = function.result.as_ref().map_or(0, |result| allot_for(result.ty).start);
        let type_of = |handle: Handle<Expression>| info[handle].ty.inner_with(&module.types);
        let pointer_to = |words: &Range<usize>| Some(vec![Word::of_bits(words.start as u32)]);
        let mut expressions = Vec::new();
        for (handle, expression) in function.expressions.iter() {
            let words = match *expression {
                Expression::FunctionArgument(index) => arguments[index as usize].clone(),
                Expression::GlobalVariable(global) => allot(memory, 1, pointer_to(&globals[global.index()])),
                Expression::LocalVariable(local) => allot(memory, 1, pointer_to(&locals[local.index()])),
                _ => allot(memory, words_in(module, type_of(handle)), constant(module, &function.expressions, handle)),
            };
            let step = match *expression {
                Expression::Access { base, .. } => step_in(module, type_of(base), 1),
                Expression::AccessIndex { base, index } => step_in(module, type_of(base), index as usize),
                _ => 0,
            };
            let kind = type_of(handle).scalar_kind().unwrap_or(ScalarKind::Uint);
            expressions.push(Place { words, kind, is_pointer: type_of(handle).pointer_space().is_some(), step });
        }
        let first_values = function
            .local_variables
            .iter()
            .map(|(_, local)| local.init.map(|init| expressions[init.index()].words.clone()));
        let locals = locals.into_iter().zip(first_values).collect();
        Self { arguments, locals, expressions, result }
    }
}

impl Program {
    pub fn new(text: &str) -> Self {
        let module =
            naga::front::wgsl::parse_str(text).unwrap_or_else(|error| panic!("{}", error.emit_to_string(text)));
        let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module).unwrap();
        let mut memory = Vec::new();
        let mut globals = Vec::new();
        let mut frames = Vec::new();
        for (_, global) in module.global_variables.iter() {
            let first_value = global.init.and_then(|init| constant(&module, &module.global_expressions, init));
            globals.push(allot(&mut memory, words_of(&module, global.ty), first_value));
        }
        for (handle, function) in module.functions.iter() {
            frames.push(Frame::new(&module, function, &info[handle], &globals, &mut memory));
        }
        frames.push(Frame::new(
            &module,
            &module.entry_points[0].function,
            info.get_entry_point(0),
            &globals,
            &mut memory,
        ));
        Self { module, memory, globals, frames }
    }

    /// The first word of the buffer at this binding.
    pub fn binding(&self, binding: u32) -> usize {
        let is_bound = |global: &naga::GlobalVariable| global.binding.is_some_and(|bound| bound.binding == binding);
        let (handle, _) = self.module.global_variables.iter().find(|(_, global)| is_bound(global)).unwrap();
        self.globals[handle.index()].start
    }
}
