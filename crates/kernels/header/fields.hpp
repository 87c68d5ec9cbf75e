// Every field. In float, a field that is beyond the range is infinite.
template <class Real> struct @CallState {
    @FIELDS
    int status;
};

// The names of those fields. Join several with |. Their numbers may change between releases.
enum class @CallField : unsigned long long {
    @FIELD_BITS
};

FERMIBOSE_FUNCTION constexpr @CallField operator|(@CallField some, @CallField others) {
    return @CallField(static_cast<unsigned long long>(some) | static_cast<unsigned long long>(others));
}

namespace detail {

// A struct with one member, under the name of the field, if that is wanted. Else it is empty.
template <class Real, @CallField wanted, @CallField field, bool is_wanted = has_any<wanted, field>> struct @CallMember {};

#define FERMIBOSE_MEMBER(name) \
    template <class Real, @CallField wanted> struct @CallMember<Real, wanted, @CallField::name, true> { Real name; }
@MEMBERS
#undef FERMIBOSE_MEMBER

} // namespace detail

// Like @CallState, but with only the wanted fields. To read another is an error at compile time.
template <class Real, @CallField wanted> struct @CallFields :
    @BASES
{
    int status;
};
