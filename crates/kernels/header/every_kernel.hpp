static_assert(real(0.5) != 0 && (sizeof(real) == 4 || sizeof(real) == 8), "the first argument is a float or a double");

using vec2 = Vector2<real>;
using vec3 = Vector3<real>;
using Jet = detail::Jet<real>;

template <Field fields> static constexpr bool wants = has_any<wanted, fields>;

static constexpr real k_zero = 0, k_one = 1;
static constexpr bool k_minority_goes_first = FERMIBOSE_CARD;

AlongX<real, k_along_x> along_x{};
// The fields that are infinite as a true limit, and by no overflow.
Field infinite_fields{};

// Rounds an input to this precision. One that is too small keeps its sign, so that it can be judged.
template <class Wide> FERMIBOSE_FUNCTION real narrowed(Wide x) {
    const real narrow = real(x), least = with_bits_of<real>(typename Bits<real>::Word(1));
    flag(is_finite(x) && !is_finite(narrow), k_out_of_domain);
    return sizeof(Wide) <= sizeof(real) || x == 0 || narrow != 0 ? narrow : is_negative(x) ? -least : least;
}

FERMIBOSE_FUNCTION void set_along_x(real y) { along_x.set(y); }

FERMIBOSE_FUNCTION vec3 at_x(real x) { return along_x.at(x); }

FERMIBOSE_FUNCTION real or_limit(Field field, real value, bool infinite, bool positive) {
    infinite_fields = infinite_fields | (infinite ? field : Field{});
    return or_infinity(value, infinite, positive);
}
