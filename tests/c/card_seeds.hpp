// Makes fermibose.hpp run its code for NVIDIA's cards on the host. Include this before it.
//
// These stand in for the card's approximate instructions. Each is as far off as NVIDIA's PTX manual allows, upwards or
// downwards by a hash of its argument, and takes subnormal numbers for 0.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstring>

#define FERMIBOSE_EMULATED_CARD

namespace card_seeds {

template <class To, class From> To with_bits_of(From from) {
    To to;
    std::memcpy(&to, &from, sizeof to);
    return to;
}

template <class Real> Real flushed(Real x) { return std::fpclassify(x) == FP_SUBNORMAL ? std::copysign(Real(0), x) : x; }

// 1 or −1, and always the same for one argument.
inline double direction_at(double x) { return with_bits_of<std::uint64_t>(x) * 0x9e3779b97f4a7c15 >> 63 ? 1 : -1; }

// The instructions for doubles read and write only the upper word, which has 20 bits of the fraction.
inline double upper_word_of(double x) { return flushed(with_bits_of<double>(with_bits_of<std::uint64_t>(x) >> 32 << 32)); }

// The manual gives no bound for their own error, so this takes one unit of that word.
inline double rough_double(double exact) { return upper_word_of(exact * (1 + direction_at(exact) * 0x1p-20)); }

// The float that is farthest from `exact` on one side, within the error.
inline float rough_float(double exact, double error) {
    if (!std::isfinite(exact)) return float(exact);
    const float rough = float(exact + direction_at(exact) * error);
    return flushed(std::fabs(rough - exact) > error ? std::nextafter(rough, float(exact)) : rough);
}

// The distance between floats at x.
inline double unit_at(double x) { return x == 0 || !std::isfinite(x) ? 0 : std::ldexp(1.0, std::ilogb(x) - 23); }

} // namespace card_seeds

namespace fermibose::detail {

inline double seed_of_reciprocal(double x) { return card_seeds::rough_double(1 / card_seeds::upper_word_of(x)); }

inline double seed_of_inverse_root(double x) { return card_seeds::rough_double(1 / std::sqrt(card_seeds::upper_word_of(x))); }

inline float seed_of_reciprocal(float x) {
    const double exact = 1 / double(card_seeds::flushed(x));
    return card_seeds::rough_float(exact, card_seeds::unit_at(exact));
}

inline float seed_of_root(float x) {
    const double exact = std::sqrt(double(card_seeds::flushed(x)));
    return card_seeds::rough_float(exact, exact * 0x1p-23);
}

// From 1/2 to 2 its error is absolute, and elsewhere relative.
inline float seed_of_log2(float x) {
    const double exact = std::log2(double(card_seeds::flushed(x)));
    return card_seeds::rough_float(exact, std::fmax(std::fabs(exact), 1) * 0x1p-22);
}

inline float seed_of_exp2(float x) {
    const double exact = std::exp2(double(card_seeds::flushed(x)));
    return card_seeds::rough_float(exact, 2.5 * card_seeds::unit_at(exact));
}

} // namespace fermibose::detail
