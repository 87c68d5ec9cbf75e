// The real type and its bits, for f32.

alias real = f32;
alias bits = u32;

const DOUBLE = false;
const FRACTION_BITS = 23u;
const EXPONENT_BIAS = 127;
