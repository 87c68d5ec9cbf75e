// What the programs of scripts/on-gpu need of CUDA: arrays on the card, launches, and the card's clock.
//
// Under any other compiler the host stands in for the card, so that a program can be rehearsed where there is none.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <string>
#include <vector>

constexpr unsigned threads_in_block = 256;

#ifdef __CUDACC__
inline void check(cudaError_t error) {
    if (error == cudaSuccess) return;
    std::fprintf(stderr, "CUDA: %s\n", cudaGetErrorString(error));
    std::exit(1);
}

inline std::string name_of_card() {
    cudaDeviceProp properties;
    check(cudaGetDeviceProperties(&properties, 0));
    return properties.name;
}

template <class T> struct OnCard {
    T *data;
    const std::size_t size;

    explicit OnCard(std::size_t count) : size(count) { check(cudaMalloc(&data, size * sizeof(T))); }

    explicit OnCard(const std::vector<T> &values) : OnCard(values.size()) {
        check(cudaMemcpy(data, values.data(), size * sizeof(T), cudaMemcpyHostToDevice));
    }

    OnCard(const OnCard &) = delete;
    ~OnCard() { cudaFree(data); }

    std::vector<T> on_host() const {
        std::vector<T> values(size);
        check(cudaMemcpy(values.data(), data, size * sizeof(T), cudaMemcpyDeviceToHost));
        return values;
    }
};

// Starts a thread for each cell.
template <class... Parameters, class... Arguments> void launch(void (*kernel)(Parameters...), std::size_t cells, Arguments... arguments) {
    kernel<<<unsigned((cells + threads_in_block - 1) / threads_in_block), threads_in_block>>>(arguments...);
    check(cudaGetLastError());
}

// The time that the card takes for what `work` starts.
template <class Work> double seconds_of(Work work) {
    cudaEvent_t start, end;
    check(cudaEventCreate(&start));
    check(cudaEventCreate(&end));
    check(cudaEventRecord(start));
    work();
    check(cudaEventRecord(end));
    check(cudaEventSynchronize(end));
    float milliseconds;
    check(cudaEventElapsedTime(&milliseconds, start, end));
    check(cudaEventDestroy(start));
    check(cudaEventDestroy(end));
    return 1e-3 * milliseconds;
}
#else
#define __global__
#define __launch_bounds__(...)

inline struct {
    unsigned x;
} blockIdx, blockDim, threadIdx;

inline std::string name_of_card() { return "the host"; }

template <class T> struct OnCard {
    std::vector<T> values;
    T *const data = values.data();

    explicit OnCard(std::size_t count) : values(count) {}
    explicit OnCard(const std::vector<T> &given) : values(given) {}
    OnCard(const OnCard &) = delete;

    std::vector<T> on_host() const { return values; }
};

template <class... Parameters, class... Arguments> void launch(void (*kernel)(Parameters...), std::size_t cells, Arguments... arguments) {
    blockDim.x = threads_in_block;
    for (blockIdx.x = 0; blockIdx.x * threads_in_block < cells; blockIdx.x++) {
        for (threadIdx.x = 0; threadIdx.x < threads_in_block; threadIdx.x++) kernel(arguments...);
    }
}

template <class Work> double seconds_of(Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}
#endif

// The best of ten times. The first may load the kernel, or bring managed memory to the card.
template <class Work> double fewest_seconds_of(Work work) {
    double best = seconds_of(work);
    for (int turn = 1; turn < 10; turn++) best = std::min(best, seconds_of(work));
    return best;
}
