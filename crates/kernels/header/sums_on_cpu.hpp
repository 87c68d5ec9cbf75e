// What shaders/numerics/horner.wgsl has, for a CPU. There one cell is one long chain of steps that wait for each other, so
// polynomials are summed in ways that keep it short. All their loops are recursions at compile time.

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

// The binomial series of ((1 − r)^(−1/3) − 1)/r.
template <class real> struct CubeRootSeries {
    template <int n> static FERMIBOSE_FUNCTION constexpr double term() {
        if constexpr (n == 0) return 1.0 / 3;
        else return term<n - 1>() * (3 * n + 1) / (3 * n + 3);
    }

    template <int n> FERMIBOSE_FUNCTION real at() const {
        constexpr real value = real(term<n>());
        return value;
    }
};

// x^(−1/3), in place of the shaders' function. A number's bits are nearly its logarithm, so a third of them give a seed
// that is within 3.5%, and in a few cycles.
template <class real> FERMIBOSE_FUNCTION real inverse_cube_root(real x) {
    using B = Bits<real>;
    constexpr auto offset = typename B::Word(4.0 / 3 * (B::bias - 0.0497) * double(B::fraction + 1));
    const real seed = with_bits_of<real>(offset - word_of(x) / 3);
    const real residual = 1 - rounded(x * seed) * (seed * seed);
    return seed + seed * residual * estrin<0, sizeof(real) == 8 ? 15 : 6>(CubeRootSeries<real>{}, residual);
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

template <class real, class P> FERMIBOSE_FUNCTION Jet<real> uncentred_jet(P, real x, real y) {
    const auto plain = with_derivatives<P::columns>(AtX<real, P, 0>(x), y);
    const auto by_x = with_derivatives<P::columns>(AtX<real, P, 1>(x), y);
    return {plain.x, by_x.x, plain.y, estrin<0, P::columns>(AtX<real, P, 2>(x), y), by_x.y, plain.z};
}

template <class real, class P> FERMIBOSE_FUNCTION Jet<real> jet(P polynomial, real x, real y) {
    return uncentred_jet(polynomial, x - real(0.5), y - real(0.5));
}

template <class real, class P> FERMIBOSE_FUNCTION real value_within(P polynomial, real x, real y, real) {
    return jet(polynomial, x, y).value;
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
