// The real type and its bits, for f64.

enable wgpu_f64;

alias real = f64;
alias bits = u64;

const DOUBLE = true;
const FRACTION_BITS = 52u;
const EXPONENT_BIAS = 1023;
