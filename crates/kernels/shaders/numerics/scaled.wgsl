// Numbers with a separate binary exponent. Twin of crates/core/src/physics/numerics/scaled.rs.

// Splits a positive normal number. Any smaller one counts as zero.
fn scaled_of(value: real) -> Scaled {
    let parts = split(value);
    return Scaled(select(parts.mantissa, ZERO, value < SMALLEST_NORMAL), parts.exponent);
}

// The same, but zero has an exponent below that of any gas.
fn scaled_of_density(value: real) -> Scaled {
    return choose(value < SMALLEST_NORMAL, Scaled(ZERO, 2.0 * PSI_FLOOR), split(value));
}

// The mantissa that a number has with another exponent.
fn over(number: Scaled, exponent: real) -> real {
    return scale(number.mantissa, number.exponent - exponent);
}

// The same for an exponent that is not far below its own.
fn over_near(number: Scaled, exponent: real) -> real {
    return number.mantissa * flushed_pow2(number.exponent - exponent);
}

fn times(number: Scaled, factor: real) -> Scaled {
    return Scaled(number.mantissa * factor, number.exponent);
}

fn scaled_product(first: Scaled, second: Scaled) -> Scaled {
    return Scaled(rounded(first.mantissa * second.mantissa), first.exponent + second.exponent);
}

// The sum of two that are not negative. If the second is zero, its exponent does not count.
fn plus(first: Scaled, second: Scaled) -> Scaled {
    let exponent = select(max(first.exponent, second.exponent), first.exponent, second.mantissa <= 0.0);
    return Scaled(over(first, exponent) + over(second, exponent), exponent);
}

fn choose(condition: bool, yes: Scaled, no: Scaled) -> Scaled {
    return Scaled(select(no.mantissa, yes.mantissa, condition), select(no.exponent, yes.exponent, condition));
}

// Two to a power, or zero if that is below the range of normal numbers.
fn flushed_pow2(exponent: real) -> real {
    return pow2(max(exponent, -EXPONENT_RANGE - 1.0));
}

// Two to a power that is at most 0, held above underflow: for terms that are added to numbers of order one.
fn small_pow2(exponent: real) -> real {
    return pow2(max(exponent, -0.5 * EXPONENT_RANGE));
}

// The same, held so far above underflow that it can be squared, and that multiplied by a small number.
fn tiny_pow2(exponent: real) -> real {
    return pow2(max(exponent, -40.0));
}
