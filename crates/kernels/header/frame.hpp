// fermibose @VERSION: ionised stellar matter, and relativistic Fermi and Bose gases, with no table.
// It has the set "@FERMION_SET" for fermions, and "@BOSON_SET" for bosons.
//
// This one file needs C++17 and nothing else. It runs on the host, and in CUDA and HIP kernels.
//
//     using fermibose::Field, fermibose::Given;
//     fermibose::Settings<double> settings;
//     settings.coulomb = true;
//     constexpr auto wanted = Field::pressure | Field::sound_speed;
//     const auto state = fermibose::eos_fields<Given::energy, wanted>(density, energy, abar, zbar, settings, last_temperature);
//     if (state.status == fermibose::good) use(state.pressure, state.sound_speed);
//
// The manual is docs/header.md, and docs/fields.md defines every name and unit. The method is that of Johns, Ellis and
// Lattimer, ApJ 473, 1020 (1996). The licence is MIT or Apache 2.0, at your choice.
//
// `fermibose shader --language cpp` wrote this file, from shaders/ and header/ in crates/kernels/. Edit those, not this.
#ifndef FERMIBOSE_HPP
#define FERMIBOSE_HPP

@COMPILERS

namespace fermibose {

// The values of a status. Later releases may add more.
enum Status {
    @STATUSES
};

namespace detail {

// Fields are sets of bits.
template <auto set, auto fields>
constexpr bool has_any = (static_cast<unsigned long long>(set) & static_cast<unsigned long long>(fields)) != 0;

template <class Names> constexpr Names all_of = Names(~0ull);

template <class T> struct Same {
    using Type = T;
};

// An argument that takes no part in choosing the precision.
template <class T> using Plain = typename Same<T>::Type;

@NUMERICS

@QUOTIENTS

@TUPLES

#if FERMIBOSE_CARD
@SUMS_ON_CARD
#else
@SUMS_ON_CPU
#endif

// Polynomials: their terms run from the highest powers down, along y within each power of x.
@POLYNOMIALS

} // namespace detail

@EOS

@EVAL

@GAS

} // namespace fermibose

#if FERMIBOSE_IS_PRECISE
#pragma float_control(pop)
#endif
#if !defined(__CUDACC_RTC__)
#pragma pop_macro("Status")
#endif
#undef FERMIBOSE_IS_PRECISE
#undef FERMIBOSE_INTRINSICS
#undef FERMIBOSE_MAY_OFFLOAD
#undef FERMIBOSE_VECTOR_REGISTER
#undef FERMIBOSE_SELDOM
#undef FERMIBOSE_APART
#undef FERMIBOSE_FUNCTION
#undef FERMIBOSE_HOST_VECTORS
#undef FERMIBOSE_CARD
#endif
