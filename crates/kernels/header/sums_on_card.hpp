// What shaders/numerics/horner.wgsl has, for a card. Other threads fill its waits, so only the number of instructions counts,
// and Horner's rule has the fewest. All its loops are recursions at compile time, which leaves no array to look up.

// From sm_90 on, a literal double takes two instructions to load, and one in constant memory takes one. With separate
// compilation (-rdc) every file would have its own copy, and a large program would overflow the 64 KiB that there are.
#if defined(__CUDA_ARCH__) && !defined(__CUDACC_RDC__) && !defined(__clang__)
// Outside a function, the table would have to be there in the host's pass too.
template <class P> FERMIBOSE_FUNCTION const Table<double, P> &table_of() {
    static __constant__ Table<double, P> table;
    return table;
}

// The term of x^m y^n.
template <class real, class P, int m, int n> FERMIBOSE_FUNCTION real term_of() {
    if constexpr (sizeof(real) == 8) {
        return table_of<P>().terms[(P::rows - m) * P::columns - 1 - n];
    } else {
        return real(Term<P, m, n>::value);
    }
}
#else
template <class real, class P, int m, int n> FERMIBOSE_FUNCTION real term_of() { return real(Term<P, m, n>::value); }
#endif

// The value, the slope and half the curvature of the terms from `first` up to `count`, over x^first.
template <int count, int first = 0, class Terms, class real> FERMIBOSE_FUNCTION Vector3<real> sums_of(const Terms &terms, real x) {
    const real term = terms.template at<first>();
    if constexpr (first + 1 == count) {
        return {term, 0, 0};
    } else {
        // A compiler may not take 0 x for 0, so the first steps are spelled out.
        const auto higher = sums_of<count, first + 1>(terms, x);
        const real slope = first + 2 == count ? higher.x : higher.y * x + higher.x;
        const real half_curvature = first + 3 >= count ? higher.y : higher.z * x + higher.y;
        return {higher.x * x + term, slope, half_curvature};
    }
}

// The terms of one power of x, along y.
template <class real, class P, int m> struct Row {
    template <int n> FERMIBOSE_FUNCTION real at() const { return term_of<real, P, m, n>(); }
};

template <class real, class P> FERMIBOSE_FUNCTION Vector3<real> horner_with_derivatives(real x, P) {
    return sums_of<P::columns>(Row<real, P, 0>{}, x);
}

template <class real, class P> FERMIBOSE_FUNCTION real horner(real x, P polynomial) {
    return horner_with_derivatives(x, polynomial).x;
}

template <class real> FERMIBOSE_FUNCTION real cubic(real x, real c0, real c1, real c2, real c3) {
    return c0 + x * (c1 + x * (c2 + x * c3));
}

// The jet of the rows from m on, over x^m, in the centred variables. `xx` and `yy` are halved.
template <class P, int m = 0, class real> FERMIBOSE_FUNCTION Jet<real> jet_of_rows(real x, real y) {
    const auto row = sums_of<P::columns>(Row<real, P, m>{}, y);
    if constexpr (m + 1 == P::rows) {
        return {row.x, 0, row.y, 0, 0, row.z};
    } else {
        const auto higher = jet_of_rows<P, m + 1>(x, y);
        const real by_x = m + 2 == P::rows ? higher.value : higher.x * x + higher.value;
        const real by_xx = m + 3 >= P::rows ? higher.x : higher.xx * x + higher.x;
        const real by_xy = m + 2 == P::rows ? higher.y : higher.xy * x + higher.y;
        return {higher.value * x + row.x, by_x, higher.y * x + row.y, by_xx, by_xy, higher.yy * x + row.z};
    }
}

template <class real, class P> FERMIBOSE_FUNCTION Jet<real> uncentred_jet(P, real x, real y) {
    const auto sums = jet_of_rows<P>(x, y);
    return {sums.value, sums.x, sums.y, 2 * sums.xx, sums.xy, 2 * sums.yy};
}

template <class real, class P> FERMIBOSE_FUNCTION Jet<real> jet(P polynomial, real x, real y) {
    return uncentred_jet(polynomial, x - real(0.5), y - real(0.5));
}

// A polynomial less its constant and its linear terms, and the most that the sizes of the others add up to.
template <class P> struct Curved {
    static constexpr int rows = P::rows, columns = P::columns;
};

template <class P, int m, int n> struct Term<Curved<P>, m, n> {
    static constexpr double value = m + n < 2 ? 0 : Term<P, m, n>::value;
};

template <class P> FERMIBOSE_FUNCTION constexpr double size_of_curved_terms() {
    double size = 0;
    for (int m = 0; m < P::rows; m++) {
        for (int n = m < 2 ? 2 - m : 0; n < P::columns; n++) {
            const double term = P::terms[(P::rows - m) * P::columns - 1 - n];
            size += (term < 0 ? -term : term) / double(1ull << (m + n));
        }
    }
    return size;
}

// A float takes half the time of a double or less, and its terms need no loads. So it serves where its rounding is allowed.
template <class real, class P> FERMIBOSE_FUNCTION real value_within(P, real x, real y, real allowed_error) {
    constexpr double rounding_in_float = size_of_curved_terms<P>() / (1 << Format<float>::fraction_bits);
    const real across = x - real(0.5), down = y - real(0.5);
    if (sizeof(real) == 4 || allowed_error < real(rounding_in_float)) return jet_of_rows<P>(across, down).value;
    const real plane = term_of<real, P, 0, 0>() + term_of<real, P, 1, 0>() * across + term_of<real, P, 0, 1>() * down;
    return plane + real(jet_of_rows<Curved<P>>(float(across), float(down)).value);
}

// A polynomial at one y: its terms along x.
template <class real, class P> struct AlongX {
    real terms[P::rows];

    template <int m = 0> FERMIBOSE_FUNCTION void set(real y) {
        terms[m] = sums_of<P::columns>(Row<real, P, m>{}, y - real(0.5)).x;
        if constexpr (m + 1 < P::rows) {
            set<m + 1>(y);
        }
    }

    template <int m> FERMIBOSE_FUNCTION real at() const { return terms[m]; }

    FERMIBOSE_FUNCTION Vector3<real> at(real x) const { return sums_of<P::rows>(*this, x - real(0.5)); }
};
