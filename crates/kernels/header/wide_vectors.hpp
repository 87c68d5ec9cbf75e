// Most programs are built for any x86-64, and so have no AVX and no fused multiply-add. Where FERMIBOSE_WIDE_VECTORS is
// defined in such a program, this is eos_fields compiled with those too, and chosen at run time.
#if defined(FERMIBOSE_WIDE_VECTORS) && FERMIBOSE_HOST_VECTORS && defined(__x86_64__) && !defined(__FMA__)
template <Given given, Field wanted, class Real, class Options>
__attribute__((noinline, target("avx2,fma"))) Fields<Real, wanted>
eos_fields_fused(Real first, Real second, Real abar, Real zbar, const Options &settings, Real guess) {
    return eos_fields<given, wanted>(first, second, abar, zbar, settings, guess);
}

template <Given given, Field wanted, class Real, class Options>
__attribute__((noinline)) Fields<Real, wanted>
eos_fields_unfused(Real first, Real second, Real abar, Real zbar, const Options &settings, Real guess) {
    return eos_fields<given, wanted>(first, second, abar, zbar, settings, guess);
}

template <Given given, Field wanted, class Real, class Options>
FERMIBOSE_FUNCTION Fields<Real, wanted>
eos_fields_for_this_cpu(Real first, Real second, Real abar, Real zbar, const Options &settings, Real guess) {
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return eos_fields_fused<given, wanted>(first, second, abar, zbar, settings, guess);
    }
    return eos_fields_unfused<given, wanted>(first, second, abar, zbar, settings, guess);
}
#else
template <Given given, Field wanted, class Real, class Options>
FERMIBOSE_FUNCTION Fields<Real, wanted>
eos_fields_for_this_cpu(Real first, Real second, Real abar, Real zbar, const Options &settings, Real guess) {
    return eos_fields<given, wanted>(first, second, abar, zbar, settings, guess);
}
#endif
