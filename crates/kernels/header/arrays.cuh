// What a CUDA kernel needs to run the header over arrays with any strides. crates/kernels/src/cpp/arrays.rs writes the kernel.
//
// `Stored` is the type of the results, and every input is first rounded to it. `real` is that of the arithmetic.

namespace fermibose::detail {

// The kernel's one argument. All of it is words of eight bytes, which python/fermibose/_cuda/launch.py packs.
template <int rank, int input_count, int output_count> struct Arguments {
    long long cells;
    // The axis that runs fastest comes first.
    long long extents[rank];
    // The floor, the ceiling and the inputs' epsilon; or the mass and the degeneracy.
    double settings[3];

    // The strides are in bytes. An input with no address is a constant.
    struct Array {
        char *address;
        double constant;
        long long strides[rank];
    } inputs[input_count], outputs[output_count];
};

// The cell of this thread.
template <int rank> struct Place {
    bool exists;
    long long indices[rank];

    template <class Call> __device__ __forceinline__ explicit Place(const Call &call) {
        unsigned long long rest = static_cast<unsigned long long>(blockIdx.x) * blockDim.x + threadIdx.x;
        exists = rest < static_cast<unsigned long long>(call.cells);
        for (int axis = 0; axis + 1 < rank; axis++) {
            const unsigned long long further = rest / call.extents[axis];
            indices[axis] = rest - further * call.extents[axis];
            rest = further;
        }
        indices[rank - 1] = rest;
    }

    template <class T, class Array> __device__ __forceinline__ T &in(const Array &array) const {
        char *address = array.address;
        for (int axis = 0; axis < rank; axis++) address += indices[axis] * array.strides[axis];
        return *reinterpret_cast<T *>(address);
    }

    // The value of an input whose array has the type T.
    template <class T, class Stored, class Array> __device__ __forceinline__ Stored read(const Array &array) const {
        return array.address == nullptr ? Stored(array.constant) : Stored(in<T>(array));
    }
};

// Adds up mass fractions, as src/columns/mixture.rs does. sumy and ye are NaN where those do not add up to 1.
struct Fractions {
    double tolerance, total = 0, ions = 0, electrons = 0;

    __device__ __forceinline__ void add(double fraction, double mass, double charge) {
        total += fraction < -tolerance ? one_or_nan<double>(false) : fraction;
        ions += fraction * (1 / mass);
        electrons += fraction * (charge / mass);
    }

    __device__ __forceinline__ double share(double sum) const {
        return sum / total * one_or_nan<double>(magnitude(total - 1) <= tolerance);
    }

    __device__ __forceinline__ double sumy() const { return share(ions); }
    __device__ __forceinline__ double ye() const { return share(electrons); }
};

// Whether a field has overflowed. It is no fault of a field to be NaN in a cell that does not keep it, or infinite as a limit.
template <class Kernel, class Names, class Stored>
__device__ __forceinline__ bool overflows(Kernel &kernel, Names field, bool is_cold, Stored value) {
    const bool is_kept = kernel.has_results() || (is_cold && kernel.status == undetermined);
    const auto limits = static_cast<unsigned long long>(kernel.infinite_fields);
    return is_kept && !is_finite(value) && (limits & static_cast<unsigned long long>(field)) == 0;
}

} // namespace fermibose::detail
