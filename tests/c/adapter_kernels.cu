// Kernels that call the adapter in examples/microphysics, as those of a hydro step and of a burn do.
#include <actual_eos.H>

template <eos_input_t input, class T> __global__ void adapter(T *states) {
    T state = states[blockIdx.x * blockDim.x + threadIdx.x];
    actual_eos(input, state);
    states[blockIdx.x * blockDim.x + threadIdx.x] = state;
}

template __global__ void adapter<eos_input_rt>(eos_t *);
template __global__ void adapter<eos_input_re>(eos_rep_t *);
template __global__ void adapter<eos_input_re>(burn_t *);
template __global__ void adapter<eos_input_rp>(eos_rep_t *);
template __global__ void adapter<eos_input_rh>(eos_t *);
template __global__ void adapter<eos_input_tp>(eos_t *);
template __global__ void adapter<eos_input_ps>(eos_t *);
