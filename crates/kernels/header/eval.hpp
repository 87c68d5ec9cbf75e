// ---- eval: one species, in the dimensionless variables of the paper.

enum class Statistics { fermi, bose };

// What a state is given by, beside t.
enum class EvalGiven { psi, mu, rho };

@EVAL_FIELDS

namespace detail {

constexpr EvalField fields_that_read_drho_dt =
    @DRHO_DT_FIELDS

constexpr EvalField fields_that_read_dpsi_drho =
    @DPSI_DRHO_FIELDS

@FERMIONS

@BOSONS

template <Statistics statistics> struct Species {
    template <class real, EvalGiven given, EvalField wanted, bool has_exponents, bool has_mass>
    using Kernel = fermions::Kernel<real, given, wanted, has_exponents, has_mass>;
    // The fit's variable for the other statistics.
    static constexpr EvalField foreign_field = EvalField::h;
};

template <> struct Species<Statistics::bose> {
    template <class real, EvalGiven given, EvalField wanted, bool has_exponents, bool has_mass>
    using Kernel = bosons::Kernel<real, given, wanted, has_exponents, has_mass>;
    static constexpr EvalField foreign_field = EvalField::f;
};

template <Statistics statistics, class real, EvalGiven given, EvalField wanted> struct EvalCell {
    typename Species<statistics>::template Kernel<real, given, wanted, false, true> kernel;

    FERMIBOSE_FUNCTION explicit EvalCell(bool pairs) : kernel(pairs) {}

    template <EvalField field> FERMIBOSE_FUNCTION real delivered(real value) {
        return value * one_or_nan<real>(kernel.has_results() && field != Species<statistics>::foreign_field);
    }

    template <class Result> FERMIBOSE_FUNCTION Result run(real value, real t) {
        kernel.evaluate_species({value, t, 0, 0, 1});
        Result result;
        @DELIVERY
        result.status = kernel.status;
        return result;
    }
};

} // namespace detail

// The wanted fields of one cell. `value` is psi, mu or rho. With `pairs`, antiparticles are in equilibrium.
template <Statistics statistics, EvalGiven given, EvalField wanted, class Real>
FERMIBOSE_FUNCTION EvalFields<Real, wanted> eval_fields(Real value, detail::Plain<Real> t, bool pairs = false) {
    static_assert(!detail::has_any<wanted, detail::Species<statistics>::foreign_field>, "fermions have f, and bosons h");
    return detail::EvalCell<statistics, Real, given, wanted>(pairs).template run<EvalFields<Real, wanted>>(value, t);
}

// The same with every field. `h` is NaN for fermions, and `f` for bosons.
template <Statistics statistics, EvalGiven given, class Real>
FERMIBOSE_FUNCTION EvalState<Real> eval(Real value, detail::Plain<Real> t, bool pairs = false) {
    return detail::EvalCell<statistics, Real, given, detail::all_of<EvalField>>(pairs).template run<EvalState<Real>>(value, t);
}
