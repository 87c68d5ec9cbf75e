// What differs among compilers, and between the passes for a host and for a card.

// A cell is one long chain of short steps, so all of it is inlined.
#if defined(__CUDACC__) || defined(__HIPCC__)
#define FERMIBOSE_FUNCTION __host__ __device__ __forceinline__
#elif defined(__GNUC__) && defined(__OPTIMIZE__)
#define FERMIBOSE_FUNCTION inline __attribute__((always_inline))
#elif defined(_MSC_VER)
#define FERMIBOSE_FUNCTION __forceinline
#else
#define FERMIBOSE_FUNCTION inline
#endif

#if defined(__CUDACC_RTC__)
#undef FERMIBOSE_FUNCTION
#define FERMIBOSE_FUNCTION __device__ __forceinline__
#else
#if defined(__HIPCC__)
#include <hip/hip_runtime.h>
#endif
#include <math.h>
#include <string.h>
#endif

// Whether this pass of the compiler is for one of NVIDIA's cards. The tests run that code on the host too.
#if defined(__CUDA_ARCH__) || defined(FERMIBOSE_EMULATED_CARD)
#define FERMIBOSE_CARD 1
#else
#define FERMIBOSE_CARD 0
#endif

// Whether this pass of the compiler is for a CPU, and has GCC's vectors.
#if FERMIBOSE_CARD || defined(__NVPTX__) || defined(__AMDGCN__) || defined(__SPIR__) || defined(__SYCL_DEVICE_ONLY__)
#define FERMIBOSE_HOST_VECTORS 0
#elif defined(__GNUC__) && !defined(__NVCOMPILER)
#define FERMIBOSE_HOST_VECTORS 1
#else
#define FERMIBOSE_HOST_VECTORS 0
#endif

// With OpenMP or OpenACC, GCC may compile the text of the host's pass for a device too.
#if defined(__GNUC__) && !defined(__clang__) && (defined(_OPENMP) || defined(_OPENACC))
#define FERMIBOSE_MAY_OFFLOAD 1
#else
#define FERMIBOSE_MAY_OFFLOAD 0
#endif

#if FERMIBOSE_HOST_VECTORS && defined(__SSE2__) && !defined(__CUDACC__) && !FERMIBOSE_MAY_OFFLOAD
#define FERMIBOSE_INTRINSICS 1
#include <emmintrin.h>
#else
#define FERMIBOSE_INTRINSICS 0
#endif

#if defined(__aarch64__)
#define FERMIBOSE_VECTOR_REGISTER "+w"
#else
#define FERMIBOSE_VECTOR_REGISTER "+x"
#endif

// On x86, clang can be told to keep to the arithmetic as it is written, whatever the flags are. By default it also
// takes no care over exceptions: it divides before a test, and computes with the spare lanes of vectors.
#if FERMIBOSE_HOST_VECTORS && defined(__clang__) && __clang_major__ >= 13 && defined(__SSE2_MATH__)
#define FERMIBOSE_IS_PRECISE 1
#pragma float_control(precise, on, push)
#pragma clang fp exceptions(maytrap)
#else
#define FERMIBOSE_IS_PRECISE 0
#endif

// Xlib has a macro of this name. NVRTC does not know the pragma.
#if !defined(__CUDACC_RTC__)
#pragma push_macro("Status")
#undef Status
#endif

// For work that few cells need. GCC compiles it once, and drops a call whose result is not used. clang would keep such
// a call, and on a GPU it would need a stack.
#if FERMIBOSE_HOST_VECTORS && !defined(__CUDACC__) && !defined(__clang__)
#define FERMIBOSE_SELDOM static __attribute__((noinline, const))
#else
#define FERMIBOSE_SELDOM FERMIBOSE_FUNCTION
#endif

// For work so long that a CPU gains nothing by a copy of it in each mode.
#if (FERMIBOSE_HOST_VECTORS && !defined(__CUDACC__)) || defined(FERMIBOSE_EMULATED_CARD)
#define FERMIBOSE_APART __attribute__((noinline, const))
#else
#define FERMIBOSE_APART FERMIBOSE_FUNCTION
#endif
