// The numerics beneath the shaders: what shaders/numerics/real.wgsl and horner.wgsl have, and WGSL's own functions.

template <class T> FERMIBOSE_FUNCTION T select(T no, T yes, bool condition) { return condition ? yes : no; }
template <class real> FERMIBOSE_FUNCTION real lesser(real a, real b) { return a < b ? a : b; }
template <class real> FERMIBOSE_FUNCTION real greater(real a, real b) { return a > b ? a : b; }
template <class real> FERMIBOSE_FUNCTION real clamp(real x, real low, real high) { return lesser(greater(x, low), high); }
template <class real> FERMIBOSE_FUNCTION bool within(real x, real low, real high) { return x >= low && x <= high; }
FERMIBOSE_FUNCTION float magnitude(float x) { return ::fabsf(x); }
FERMIBOSE_FUNCTION double magnitude(double x) { return ::fabs(x); }

// The standard root may set errno, so a compiler must test its argument, and cannot drop it.
#if FERMIBOSE_INTRINSICS
FERMIBOSE_FUNCTION float root_of(float x) { return _mm_cvtss_f32(_mm_sqrt_ss(_mm_set_ss(x))); }
FERMIBOSE_FUNCTION double root_of(double x) { return _mm_cvtsd_f64(_mm_sqrt_pd(_mm_set1_pd(x))); }
#else
FERMIBOSE_FUNCTION float root_of(float x) { return ::sqrtf(::fabsf(x)); }
FERMIBOSE_FUNCTION double root_of(double x) { return ::sqrt(::fabs(x)); }
#endif

static_assert(sizeof(0.1) == 8, "fermibose needs double constants: build it without -fsingle-precision-constant");

// The bits of a number. Tests of validity go by them, since fast-math assumes that there is no NaN.
template <class real> struct Format;

template <> struct Format<float> {
    using Word = unsigned;
    static constexpr int fraction_bits = 23, bias = 127;
};

template <> struct Format<double> {
    using Word = unsigned long long;
    static constexpr int fraction_bits = 52, bias = 1023;
};

template <class real> struct Bits : Format<real> {
    using Word = typename Format<real>::Word;
    static constexpr Word fraction = (Word(1) << Format<real>::fraction_bits) - 1, magnitude = ~Word(0) >> 1;
    static constexpr Word infinity = magnitude & ~fraction, one = Word(Format<real>::bias) << Format<real>::fraction_bits;
    // Added to this, a small integer sits in the low bits of the fraction.
    static constexpr real shifter = real(fraction + 1);
    static constexpr Word of_shifter = Word(Format<real>::bias + Format<real>::fraction_bits) << Format<real>::fraction_bits;
};

template <class To, class From> FERMIBOSE_FUNCTION To with_bits_of(From from) {
    To to;
    memcpy(&to, &from, sizeof to);
    return to;
}

#if FERMIBOSE_HOST_VECTORS
template <class T, int bytes> struct VectorOf {
    typedef T Type __attribute__((vector_size(bytes)));
};

// Bits are changed in a vector register, where the number is. The way to an integer register and back is slow.
template <class real> using Lanes = typename VectorOf<real, 16>::Type;
template <class real> using Words = typename VectorOf<typename Bits<real>::Word, 16>::Type;
// To clear the second lane of a double would take an instruction that valgrind 3.19 does not know.
template <class real> FERMIBOSE_FUNCTION Words<real> to_words(real x) {
    return (Words<real>)Lanes<real>{x, sizeof(real) == 8 ? x : real(0)};
}
template <class real> FERMIBOSE_FUNCTION real from_words(Words<real> words) { return ((Lanes<real>)words)[0]; }
#else
template <class real> FERMIBOSE_FUNCTION typename Bits<real>::Word to_words(real x) {
    return with_bits_of<typename Bits<real>::Word>(x);
}
template <class real> FERMIBOSE_FUNCTION real from_words(typename Bits<real>::Word word) { return with_bits_of<real>(word); }
#endif

// x, as a value of which the compiler knows nothing.
template <class real> FERMIBOSE_FUNCTION real hidden(real x) {
#if defined(__CUDA_ARCH__) && !defined(__clang__)
    // NVIDIA's compilers never regroup, and make no assumption of a device's numbers.
    return x;
#elif defined(__clang__) && !defined(__SPIR__)
    // clang never drops an asm, nor what goes into one. So x only meets a zero that comes out of one.
    unsigned zero = 0;
    __asm__("" : "+r"(zero));
    return with_bits_of<real>(with_bits_of<typename Bits<real>::Word>(x) | zero);
#elif FERMIBOSE_HOST_VECTORS && defined(__SSE2__) && FERMIBOSE_MAY_OFFLOAD
    // A device has only the second kind of register.
    __asm__("" : "+x,?r"(x));
    return x;
#elif FERMIBOSE_HOST_VECTORS && (defined(__SSE2__) || defined(__aarch64__))
    __asm__("" : FERMIBOSE_VECTOR_REGISTER(x));
    return x;
#else
    const volatile real stored = x;
    return stored;
#endif
}

// x, rounded to its type, as a value that a compiler cannot merge with the sum or the product that it goes into. Many
// flags let a compiler regroup or keep more digits, and no macro tells of them all. So this never goes by the flags.
template <class real> FERMIBOSE_FUNCTION real rounded(real x) { return FERMIBOSE_IS_PRECISE ? x : hidden(x); }

template <class real> FERMIBOSE_FUNCTION typename Bits<real>::Word word_of(real x) {
    return with_bits_of<typename Bits<real>::Word>(hidden(x));
}

template <class real> FERMIBOSE_FUNCTION real one_or_nan(bool is_one) {
    constexpr auto nan = Bits<real>::infinity | (Bits<real>::fraction + 1) >> 1;
    return hidden(with_bits_of<real>(is_one ? Bits<real>::one : nan));
}

template <class real> FERMIBOSE_FUNCTION real or_infinity(real value, bool infinite, bool positive) {
    const auto sign = positive ? 0 : ~Bits<real>::magnitude;
    return infinite ? hidden(with_bits_of<real>(Bits<real>::infinity | sign)) : value;
}

template <class real> FERMIBOSE_FUNCTION bool is_finite(real x) {
    return (word_of(x) & Bits<real>::magnitude) < Bits<real>::infinity;
}

template <class real> FERMIBOSE_FUNCTION bool is_subnormal(real x) {
    return (word_of(x) & Bits<real>::magnitude) - 1 < Bits<real>::fraction;
}

// These two count subnormals, and neither zero.
template <class real> FERMIBOSE_FUNCTION bool is_positive(real x) { return word_of(x) - 1 < Bits<real>::magnitude; }
template <class real> FERMIBOSE_FUNCTION bool is_negative(real x) { return word_of(x) > Bits<real>::magnitude + 1; }

// The quotient of a positive number and one that may be 0.
template <class real> FERMIBOSE_FUNCTION real quotient_or_infinity(real above, real below) {
    const auto is_zero = typename Bits<real>::Word((word_of(below) & Bits<real>::magnitude) == 0);
    const real quotient = above / with_bits_of<real>(word_of(below) | is_zero * Bits<real>::one);
    return is_zero ? hidden(with_bits_of<real>(Bits<real>::infinity)) : quotient;
}

// The nearest integer, for magnitudes below 2²².
template <class real> FERMIBOSE_FUNCTION real nearest(real x) {
    constexpr real shifter = real(1.5) * Bits<real>::shifter;
    return rounded(rounded(rounded(x) + shifter) - shifter);
}

// mantissa × 2^exponent. Densities span more decades than a float has, so they are kept like this until they are stored.
template <class real> struct Scaled {
    real mantissa, exponent;
};

// The mantissa in [1, 2) and the binary exponent of a positive normal number.
template <class real> FERMIBOSE_FUNCTION Scaled<real> split(real x) {
    using B = Bits<real>;
    const auto words = to_words(x);
    const real shifted = from_words<real>((words >> B::fraction_bits) | B::of_shifter);
    return {from_words<real>((words & B::fraction) | B::one), rounded(shifted - (B::shifter + B::bias))};
}

// Two to an integer power within the range of normal numbers. One step below that, it is zero.
template <class real> FERMIBOSE_FUNCTION real pow2(real exponent) {
    using B = Bits<real>;
    return from_words<real>(to_words(rounded(exponent) + (B::shifter + B::bias)) << B::fraction_bits);
}

// x × 2^exponent, for any integer exponent.
template <class real> FERMIBOSE_FUNCTION real scale(real x, real exponent) {
    constexpr real range = Bits<real>::bias - 1;
    const real first = clamp(exponent, -range, range);
    return rounded(x * pow2(first)) * pow2(clamp(exponent - first, -range - 1, range));
}

template <class real> struct Vector2 {
    real x, y;

    FERMIBOSE_FUNCTION Vector2() : x(0), y(0) {}
    FERMIBOSE_FUNCTION Vector2(real both) : x(both), y(both) {}
    FERMIBOSE_FUNCTION Vector2(real first, real second) : x(first), y(second) {}
    friend FERMIBOSE_FUNCTION Vector2 operator+(Vector2 a, Vector2 b) { return {a.x + b.x, a.y + b.y}; }
    friend FERMIBOSE_FUNCTION Vector2 operator*(Vector2 a, Vector2 b) { return {a.x * b.x, a.y * b.y}; }
    friend FERMIBOSE_FUNCTION Vector2 operator/(Vector2 a, Vector2 b) { return {a.x / b.x, a.y / b.y}; }
};

template <class real> FERMIBOSE_FUNCTION Vector2<real> greater(Vector2<real> a, Vector2<real> b) {
    return {greater(a.x, b.x), greater(a.y, b.y)};
}

template <class real> struct Vector3 {
    real x, y, z;

    FERMIBOSE_FUNCTION Vector3(real first, real second, real third) : x(first), y(second), z(third) {}
    friend FERMIBOSE_FUNCTION Vector3 operator-(Vector3 a, Vector3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend FERMIBOSE_FUNCTION Vector3 operator*(Vector3 a, real b) { return {a.x * b, a.y * b, a.z * b}; }
};

// One cell is one long chain of steps that wait for each other. So polynomials are summed in ways that keep it short. All
// their loops are recursions at compile time, which leaves no array for a GPU to look up.

template <int power, class real> FERMIBOSE_FUNCTION real power_of(real x) {
    if constexpr (power == 1) {
        return x;
    } else {
        return power_of<power / 2>(x * x);
    }
}

// Estrin's scheme: the sum over `count` powers of x, from 0 up, times the terms from `first` on.
template <int first, int count, class Terms, class real> FERMIBOSE_FUNCTION auto estrin(const Terms &terms, real x) {
    if constexpr (count == 1) {
        return terms.template at<first>();
    } else {
        constexpr int low = count > 16 ? 16 : count > 8 ? 8 : count > 4 ? 4 : count > 2 ? 2 : 1;
        return estrin<first + low, count - low>(terms, x) * power_of<low>(x) + estrin<first, low>(terms, x);
    }
}

// The terms of a derivative.
template <class Terms, class real> struct Slope {
    const Terms &terms;

    template <int power> FERMIBOSE_FUNCTION auto at() const { return terms.template at<power + 1>() * real(power + 1); }
};

// The value, the slope and the curvature of `count` terms.
template <int count, class Terms, class real> FERMIBOSE_FUNCTION Vector3<real> with_derivatives(const Terms &terms, real x) {
    const Slope<Terms, real> slope{terms};
    Vector3<real> sums{estrin<0, count>(terms, x), estrin<0, count - 1>(slope, x), 0};
    if constexpr (count > 2) {
        sums.z = estrin<0, count - 2>(Slope<Slope<Terms, real>, real>{slope}, x);
    }
    return sums;
}

// The term of x^m y^n in the derivative of this order by x. Beyond the polynomial it is 0.
template <class P, int m, int n, int order = 0> struct Term {
    static constexpr bool is_there = m + order < P::rows && n < P::columns;
    static constexpr double factor = !is_there ? 0 : order == 0 ? 1 : order == 1 ? m + 1 : (m + 1) * (m + 2);
    static constexpr double value = factor * P::terms[is_there ? (P::rows - m - order) * P::columns - 1 - n : 0];
};

// The terms of one power of x, along y.
template <class real, class P, int m> struct Row {
    template <int n> FERMIBOSE_FUNCTION real at() const { return real(Term<P, m, n>::value); }
};

// The value of a polynomial with one row.
template <class real, class P> FERMIBOSE_FUNCTION real horner(real x, P) { return estrin<0, P::columns>(Row<real, P, 0>{}, x); }

// The value, the slope and half the curvature of a polynomial with one row.
template <class real, class P> FERMIBOSE_FUNCTION Vector3<real> horner_with_derivatives(real x, P) {
    const auto sums = with_derivatives<P::columns>(Row<real, P, 0>{}, x);
    return {sums.x, sums.y, real(0.5) * sums.z};
}

template <class real> FERMIBOSE_FUNCTION real cubic(real x, real c0, real c1, real c2, real c3) {
    return (c0 + x * c1) + x * x * (c2 + x * c3);
}

// Sums along x of `width` powers of y, from the n-th on, side by side. No function takes or returns a bare vector, so
// there may be wide ones where only the caller has AVX.
#if FERMIBOSE_HOST_VECTORS
#if defined(__AVX__) || defined(FERMIBOSE_WIDE_VECTORS)
constexpr int vector_bytes = 32;
#else
constexpr int vector_bytes = 16;
#endif

template <class real, class P, int order, int n> struct Columns {
    using Vector = typename VectorOf<real, vector_bytes>::Type;
    static constexpr int width = vector_bytes / sizeof(real);
    Vector sums;

    // Takes the terms of x^m.
    template <int m, int... lane> FERMIBOSE_FUNCTION void start() {
        if constexpr (sizeof...(lane) == width) {
            sums = Vector{real(Term<P, m, n + lane, order>::value)...};
        } else {
            start<m, lane..., sizeof...(lane)>();
        }
    }

    template <int lane> FERMIBOSE_FUNCTION real at() const { return sums[lane]; }
};
#else
template <class real, class P, int order, int n> struct Columns {
    static constexpr int width = 1;
    real sums;

    template <int m> FERMIBOSE_FUNCTION void start() { sums = real(Term<P, m, n, order>::value); }

    template <int lane> FERMIBOSE_FUNCTION real at() const { return sums; }
};
#endif

// Horner's rule in x², on every second term from `first` on. A product of x and a constant would wait as long in Estrin's
// scheme, and take more instructions.
template <int first, int count, class Part, class real> FERMIBOSE_FUNCTION void sum_every_second(Part &part, real square) {
    part.template start<first>();
    if constexpr (first + 2 < count) {
        Part higher;
        sum_every_second<first + 2, count>(higher, square);
        part.sums = higher.sums * square + part.sums;
    }
}

// A polynomial's derivative of this order by x, at one centred x: its terms along y.
template <class real, class P, int order> struct AtX {
    real terms[P::columns];

    FERMIBOSE_FUNCTION explicit AtX(real x) { sum_columns<0>(x); }

    template <int n> FERMIBOSE_FUNCTION void sum_columns(real x) {
        using Part = Columns<real, P, order, n>;
        Part even, odd;
        sum_every_second<0, P::rows - order>(even, x * x);
        sum_every_second<1, P::rows - order>(odd, x * x);
        even.sums = odd.sums * x + even.sums;
        keep<n, 0>(even);
        if constexpr (n + Part::width < P::columns) {
            sum_columns<n + Part::width>(x);
        }
    }

    template <int n, int lane, class Part> FERMIBOSE_FUNCTION void keep(const Part &part) {
        terms[n + lane] = part.template at<lane>();
        if constexpr (lane + 1 < Part::width && n + lane + 1 < P::columns) {
            keep<n, lane + 1>(part);
        }
    }

    template <int n> FERMIBOSE_FUNCTION real at() const { return terms[n]; }
};

// A polynomial's value and partial derivatives at one point. The compiler drops those that are not used.
template <class real> struct Jet {
    real value, x, y, xx, xy, yy;
};

template <class real, class P> FERMIBOSE_FUNCTION Jet<real> jet(P, real x, real y) {
    const real across = x - real(0.5), down = y - real(0.5);
    const auto plain = with_derivatives<P::columns>(AtX<real, P, 0>(across), down);
    const auto by_x = with_derivatives<P::columns>(AtX<real, P, 1>(across), down);
    return {plain.x, by_x.x, plain.y, estrin<0, P::columns>(AtX<real, P, 2>(across), down), by_x.y, plain.z};
}

// A polynomial at one y: its terms along x.
template <class real, class P> struct AlongX {
    real terms[P::rows];

    template <int m = 0> FERMIBOSE_FUNCTION void set(real y) {
        terms[m] = estrin<0, P::columns>(Row<real, P, m>{}, y - real(0.5));
        if constexpr (m + 1 < P::rows) {
            set<m + 1>(y);
        }
    }

    template <int m> FERMIBOSE_FUNCTION real at() const { return terms[m]; }

    // The value, the slope and half the curvature.
    FERMIBOSE_FUNCTION Vector3<real> at(real x) const {
        const auto sums = with_derivatives<P::rows>(*this, x - real(0.5));
        return {sums.x, sums.y, real(0.5) * sums.z};
    }
};

// One of two types, by the precision.
template <class real, class ForFloat, class ForDouble> struct ByPrecision {
    using Type = ForFloat;
};

template <class ForFloat, class ForDouble> struct ByPrecision<double, ForFloat, ForDouble> {
    using Type = ForDouble;
};
