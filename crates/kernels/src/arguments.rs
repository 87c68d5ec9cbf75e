//! The arguments of a shader. Their declarations in WGSL, the pipeline's layout, the bindings of the translations and the
//! comment that opens an exported shader all follow from the two lists here.
//!
//! Users' programs bind these by number, so a new one can only go at the end.

/// The cells of one workgroup.
pub const WORKGROUP_SIZE: u32 = 256;

/// One buffer that a shader is given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Argument {
    /// The words of `DISPATCH`.
    Dispatch,
    /// The input column of this index.
    Input(usize),
    /// The fields, one column after another.
    Outputs,
    Statuses,
}

/// Every argument, at the number of its binding.
const ARGUMENTS: [Argument; 8] = {
    use Argument::*;
    [Dispatch, Input(0), Input(1), Input(2), Input(3), Outputs, Statuses, Input(OPTIONAL_INPUT)]
};

/// Only a job that has this input has a binding for it. The others are bound even if they are not read.
const OPTIONAL_INPUT: usize = 4;

/// One `u32` of the uniform buffer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Word {
    /// An input's index is the cell's and this mask: all ones for a column, zero for a constant.
    Mask(usize),
    Cells,
    /// The invocations in one row of the dispatch.
    RowLength,
    /// Always 0, which the shader's compiler cannot know: see `rounded` in `real.wgsl`.
    Zero,
}

/// The words of the uniform buffer, in their order.
pub const DISPATCH: [Word; 8] = {
    use Word::*;
    [Mask(0), Mask(1), Mask(2), Mask(3), Cells, RowLength, Zero, Mask(OPTIONAL_INPUT)]
};

/// How a shader uses a buffer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Access {
    Uniform,
    Read,
    Write,
}

/// The arguments of a shader with this many input columns, each after the number of its binding.
pub fn bindings(inputs: usize) -> impl Iterator<Item = (u32, Argument)> {
    (0..)
        .zip(ARGUMENTS)
        .filter(move |&(_, argument)| argument != Argument::Input(OPTIONAL_INPUT) || inputs > OPTIONAL_INPUT)
}

/// How many of those are storage buffers.
pub fn storage_buffers(inputs: usize) -> u32 {
    bindings(inputs).filter(|(_, argument)| argument.access() != Access::Uniform).count() as u32
}

impl Argument {
    /// The number of its binding.
    pub fn binding(self) -> u32 {
        ARGUMENTS.iter().take_while(|&&other| other != self).count() as u32
    }

    pub fn access(self) -> Access {
        match self {
            Self::Dispatch => Access::Uniform,
            Self::Input(_) => Access::Read,
            Self::Outputs | Self::Statuses => Access::Write,
        }
    }

    /// Its name and its type in WGSL.
    fn variable(self) -> String {
        match self {
            Self::Dispatch => "dispatch: Dispatch".into(),
            Self::Input(index) => format!("input_{index}: array<real>"),
            Self::Outputs => "outputs: array<bits>".into(),
            Self::Statuses => "statuses: array<u32>".into(),
        }
    }
}

impl Word {
    /// Its name as a member of the struct `Dispatch` in WGSL.
    fn member(self) -> String {
        match self {
            Self::Mask(index) => format!("mask_{index}"),
            Self::Cells => "cells".into(),
            Self::RowLength => "row_length".into(),
            Self::Zero => "zero".into(),
        }
    }
}

/// The WGSL that declares the arguments, and a function `read_input_k` for each input. One with no binding reads as 0.
pub fn declarations(inputs: usize) -> String {
    let members: String = DISPATCH.iter().map(|word| format!("    {}: u32,\n", word.member())).collect();
    let mut text = format!("struct Dispatch {{\n{members}}}\n");
    for (binding, argument) in bindings(inputs) {
        let space = match argument.access() {
            Access::Uniform => "uniform",
            Access::Read => "storage, read",
            Access::Write => "storage, read_write",
        };
        text += &format!("@group(0) @binding({binding}) var<{space}> {};\n", argument.variable());
    }
    for index in 0..=OPTIONAL_INPUT {
        let is_bound = bindings(inputs).any(|(_, argument)| argument == Argument::Input(index));
        let mask = Word::Mask(index).member();
        let value = if is_bound { format!("input_{index}[cell & dispatch.{mask}]") } else { "ZERO".into() };
        text += &format!("fn read_input_{index}(cell: u32) -> real {{ return {value}; }}\n");
    }
    text
}
