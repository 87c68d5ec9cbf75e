namespace @FAMILY {

@OWN_POLYNOMIALS

// The shaders, for one cell. With exponents, the fields are mantissas, and the inputs are those of `SpeciesInputs`.
template <class real, EvalGiven mode, EvalField wanted, bool has_exponents, bool has_mass> struct Kernel {
    using Given = EvalGiven;
    using Field = EvalField;
    using Scaled = detail::Scaled<real>;

    static constexpr bool k_double = sizeof(real) > 4;
    static constexpr Given k_given = mode;
    static constexpr bool k_has_exponents = has_exponents, k_has_mass = has_mass;
    static constexpr real k_mass = has_mass ? 1 : 0;
    static constexpr bool k_wants_drho_dt = has_any<wanted, fields_that_read_drho_dt>;
    static constexpr bool k_wants_dpsi_drho = has_any<wanted, fields_that_read_dpsi_drho>;
    @CONSTANTS

    @EVERY_KERNEL

    @STRUCTS

    const bool k_pairs;
    // Only the wanted ones are ever written or read.
    EvalState<real> fields, exponents{};

    FERMIBOSE_FUNCTION explicit Kernel(bool pairs) : k_pairs(pairs) {}

    template <class P> FERMIBOSE_FUNCTION real term_at(P, int index) {
        static constexpr Table<real, P> table;
        return table.terms[index];
    }

    // What to store of a density: its value, or its mantissa with the exponent put aside.
    FERMIBOSE_FUNCTION real unscaled(real &exponent, Scaled density) {
        exponent = density.exponent;
        return has_exponents ? density.mantissa : scale(density.mantissa, density.exponent);
    }

    @PHYSICS
};

} // namespace @FAMILY
