// The real type and its bits, for f64.

enable wgpu_f64;

alias real = f64;
alias bits = u64;

const DOUBLE = true;
const FRACTION_BITS = 52u;
const EXPONENT_BIAS = 1023;
const BIASED_SHIFTER: real = 0x1p52 + EXPONENT_BIAS;

const SIGN = 0x8000000000000000lu;
const MAGNITUDE = 0x7ffffffffffffffflu;
const FRACTION = 0x000ffffffffffffflu;
const SIGN_AND_FRACTION = 0x800ffffffffffffflu;
const BITS_OF_ONE = 0x3ff0000000000000lu;
const INFINITY = 0x7ff0000000000000lu;
const NEGATIVE_INFINITY = 0xfff0000000000000lu;
const NAN = 0x7ff8000000000000lu;
