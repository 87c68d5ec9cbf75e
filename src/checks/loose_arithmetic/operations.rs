//! What naga's operators and functions do to words. It knows those that the shaders use.

use naga::{BinaryOperator, Literal, MathFunction, ScalarKind, UnaryOperator};

use super::word::Word;

const SIGN: u32 = 1 << 31;

pub fn literal(literal: Literal) -> Word {
    match literal {
        Literal::F32(value) => Word::of_bits(value.to_bits()),
        Literal::U32(value) => Word::of_bits(value),
        Literal::I32(value) => Word::of_bits(value as u32),
        Literal::Bool(value) => Word::of_bool(value),
        other => panic!("unknown literal {other:?}"),
    }
}

pub fn unary(operator: UnaryOperator, kind: ScalarKind, word: Word) -> Word {
    match (operator, kind) {
        (UnaryOperator::Negate, ScalarKind::Float) => word.with_bits(word.bits ^ SIGN),
        (UnaryOperator::Negate, _) => Word::of_bits(word.bits.wrapping_neg()),
        (UnaryOperator::LogicalNot, _) => Word::of_bool(word.bits == 0),
        (UnaryOperator::BitwiseNot, _) => Word::of_bits(!word.bits),
    }
}

fn compare<T: PartialOrd>(operator: BinaryOperator, left: T, right: T) -> Word {
    Word::of_bool(match operator {
        BinaryOperator::Equal => left == right,
        BinaryOperator::NotEqual => left != right,
        BinaryOperator::Less => left < right,
        BinaryOperator::LessEqual => left <= right,
        BinaryOperator::Greater => left > right,
        BinaryOperator::GreaterEqual => left >= right,
        other => panic!("unknown operator {other:?}"),
    })
}

/// `kind` is that of the operands.
pub fn binary(operator: BinaryOperator, kind: ScalarKind, left: Word, right: Word) -> Word {
    use BinaryOperator::*;
    let a = left.bits;
    let b = right.bits;
    match (operator, kind) {
        (Add, ScalarKind::Float) => Word::of_float(left.float() + right.float()),
        (Subtract, ScalarKind::Float) => Word::of_float(left.float() - right.float()),
        (Multiply, ScalarKind::Float) => left.times(right),
        (Divide, ScalarKind::Float) => left.times(right.reciprocal()),
        (_, ScalarKind::Float) => compare(operator, left.float(), right.float()),
        (Add, _) => Word::of_bits(a.wrapping_add(b)),
        (Subtract, _) => Word::of_bits(a.wrapping_sub(b)),
        (Multiply, _) => Word::of_bits(a.wrapping_mul(b)),
        (Divide, ScalarKind::Sint) => Word::of_bits((a as i32 / b as i32) as u32),
        (And | LogicalAnd, _) => Word::of_bits(a & b),
        (InclusiveOr | LogicalOr, _) => Word::of_bits(a | b),
        (ShiftLeft, _) => Word::of_bits(a.wrapping_shl(b)),
        (ShiftRight, ScalarKind::Uint) => Word::of_bits(a.wrapping_shr(b)),
        (_, ScalarKind::Sint) => compare(operator, a as i32, b as i32),
        _ => compare(operator, a, b),
    }
}

pub fn math(function: MathFunction, kind: ScalarKind, [first, second, third]: [Word; 3]) -> Word {
    use MathFunction::*;
    let [a, b, c] = [first, second, third].map(Word::float);
    match (function, kind) {
        (Abs, ScalarKind::Float) => first.with_bits(first.bits & !SIGN),
        (Floor, _) => Word::of_float(a.floor()),
        (Sqrt, _) => first.root(),
        // WGSL does not promise that it is fused.
        (Fma, _) => Word::of_float(first.times(second).float() + c),
        (Min, ScalarKind::Float) => Word::of_float(a.min(b)),
        (Max, ScalarKind::Float) => Word::of_float(a.max(b)),
        (Clamp, ScalarKind::Float) => Word::of_float(a.max(b).min(c)),
        (Clamp, ScalarKind::Sint) => {
            Word::of_bits((first.bits as i32).clamp(second.bits as i32, third.bits as i32) as u32)
        }
        other => panic!("unknown function {other:?}"),
    }
}

pub fn convert(from: ScalarKind, to: ScalarKind, word: Word) -> Word {
    match (from, to) {
        (ScalarKind::Float, ScalarKind::Float) => word,
        (ScalarKind::Float, ScalarKind::Sint) => Word::of_bits(word.float() as i32 as u32),
        (ScalarKind::Sint, ScalarKind::Float) => Word::of_float(word.bits as i32 as f32),
        (ScalarKind::Sint | ScalarKind::Uint, ScalarKind::Sint | ScalarKind::Uint) => word,
        other => panic!("unknown conversion {other:?}"),
    }
}
