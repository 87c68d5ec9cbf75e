// Makes the source that goes to NVRTC a library for the host, which cuda_driver.cpp loads. Include this before it, and
// put LAUNCHER_OF(its kernel) after it.
#include "card_seeds.hpp"

#define __device__
#define __global__
#define __forceinline__ inline
#define __launch_bounds__(...)

static thread_local struct {
    unsigned x;
} blockIdx, blockDim, threadIdx;

// The threads go from the last to the first, so that a kernel whose cells spoil each other's inputs does not pass by luck.
template <class Argument> void run_threads(void (*kernel)(Argument), unsigned blocks, unsigned threads, const void *argument) {
    blockDim.x = threads;
    for (blockIdx.x = blocks; blockIdx.x-- > 0;) {
        for (threadIdx.x = threads; threadIdx.x-- > 0;) kernel(*static_cast<const Argument *>(argument));
    }
}

#define LAUNCHER_OF(kernel) \
    extern "C" void launch(unsigned blocks, unsigned threads, void *argument) { run_threads(kernel, blocks, threads, argument); }
