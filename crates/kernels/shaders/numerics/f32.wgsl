// The real type and its bits, for f32.

alias real = f32;
alias bits = u32;

const DOUBLE = false;
const FRACTION_BITS = 23u;
const EXPONENT_BIAS = 127;
const BIASED_SHIFTER: real = 0x1p23 + EXPONENT_BIAS;

const SIGN = 0x80000000u;
const MAGNITUDE = 0x7fffffffu;
const FRACTION = 0x007fffffu;
const SIGN_AND_FRACTION = 0x807fffffu;
const BITS_OF_ONE = 0x3f800000u;
const INFINITY = 0x7f800000u;
const NEGATIVE_INFINITY = 0xff800000u;
const NAN = 0x7fc00000u;
