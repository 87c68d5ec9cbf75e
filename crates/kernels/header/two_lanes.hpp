// Two doubles side by side, as a number type. It has what the state of one species needs, so that the same text gives
// those of the electrons and of the positrons at once.
#if FERMIBOSE_INTRINSICS
struct Two {
    Lanes<double> lanes;

    Two() = default;
    FERMIBOSE_FUNCTION constexpr Two(double both) : lanes{both, both} {}
    FERMIBOSE_FUNCTION constexpr Two(double first, double second) : lanes{first, second} {}
    FERMIBOSE_FUNCTION constexpr explicit Two(Lanes<double> vector) : lanes(vector) {}
    FERMIBOSE_FUNCTION double operator[](int lane) const { return lanes[lane]; }
};

FERMIBOSE_FUNCTION Two operator-(Two x) { return Two(-x.lanes); }
FERMIBOSE_FUNCTION Two operator+(Two a, Two b) { return Two(a.lanes + b.lanes); }
FERMIBOSE_FUNCTION Two operator-(Two a, Two b) { return Two(a.lanes - b.lanes); }
FERMIBOSE_FUNCTION Two operator*(Two a, Two b) { return Two(a.lanes * b.lanes); }
FERMIBOSE_FUNCTION Two operator/(Two a, Two b) { return Two(a.lanes / b.lanes); }
FERMIBOSE_FUNCTION Two greater(Two a, Two b) { return Two(_mm_max_pd(a.lanes, b.lanes)); }
FERMIBOSE_FUNCTION Two root_of(Two x) { return Two(_mm_sqrt_pd(x.lanes)); }

// These four do in each lane what their namesakes do for a double.
FERMIBOSE_FUNCTION Two rounded(Two x) {
#if !FERMIBOSE_IS_PRECISE
    __asm__("" : "+x"(x.lanes));
#endif
    return x;
}

FERMIBOSE_FUNCTION Scaled<Two> split(Two x) {
    using B = Bits<double>;
    const auto words = (Words<double>)x.lanes;
    const Two shifted((Lanes<double>)((words >> B::fraction_bits) | B::of_shifter));
    return {Two((Lanes<double>)((words & B::fraction) | B::one)), rounded(shifted - (B::shifter + B::bias))};
}

FERMIBOSE_FUNCTION Two pow2(Two exponent) {
    using B = Bits<double>;
    const Two shifted = rounded(exponent) + (B::shifter + B::bias);
    return Two((Lanes<double>)((Words<double>)shifted.lanes << B::fraction_bits));
}

// The sums of a polynomial fill whole vectors already, so the two lanes take turns.
template <class P> FERMIBOSE_FUNCTION Jet<Two> jet(P polynomial, Two x, Two y) {
    const Jet<double> a = jet(polynomial, x[0], y[0]);
    const Jet<double> b = jet(polynomial, x[1], y[1]);
    return {{a.value, b.value}, {a.x, b.x}, {a.y, b.y}, {a.xx, b.xx}, {a.xy, b.xy}, {a.yy, b.yy}};
}
#endif
