// Stands in for libcuda.so.1, with two cards whose memory is the host's. It has the calls that python/fermibose/_cuda/ makes,
// and is as strict as the real one about contexts. A binary is a length, and a library that has kernel_on_host.hpp.
#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

enum Result {
    success = 0,
    out_of_memory = 2,
    invalid_device = 101,
    invalid_image = 200,
    invalid_context = 201,
    invalid_handle = 400,
    not_found = 500,
};

// A context is its card's number plus one. A stream below 100 is a default one, and any other has its context in its hundreds.
using Handle = std::uintptr_t;

struct Module {
    Handle context;
    void *library;
};

static thread_local std::vector<Handle> contexts;

extern "C" {

// The tests read and set these.
struct {
    long long version = 13000, is_full, modules, launches, waits, bytes_copied, stream, context, open_contexts;
} stand_in;

Result cuInit(unsigned) { return success; }

Result cuDriverGetVersion(int *version) { return *version = int(stand_in.version), success; }

Result cuDeviceGet(int *device, int number) { return *device = number, number < 2 ? success : invalid_device; }

// Each is an H100. 75 asks for the major number of that.
Result cuDeviceGetAttribute(int *value, int attribute, int) { return *value = attribute == 75 ? 9 : 0, success; }

Result cuDevicePrimaryCtxRetain(Handle *context, int device) { return *context = device + 1, success; }

Result cuCtxPushCurrent(Handle context) { return contexts.push_back(context), stand_in.open_contexts++, success; }

Result cuCtxPopCurrent(Handle *context) { return *context = contexts.back(), contexts.pop_back(), stand_in.open_contexts--, success; }

Result cuCtxGetDevice(int *device) { return contexts.empty() ? invalid_context : (*device = int(contexts.back()) - 1, success); }

Result cuStreamGetCtx(Handle stream, Handle *context) { return *context = stream / 100, *context ? success : invalid_context; }

Result cuModuleLoadData(Module **module, const char *binary) {
    if (contexts.empty()) return invalid_context;
    if (stand_in.is_full) return out_of_memory;
    std::int64_t length;
    std::memcpy(&length, binary, sizeof length);
    const int file = memfd_create("kernel", MFD_CLOEXEC);
    if (write(file, binary + sizeof length, length) != length) return invalid_image;
    *module = new Module{contexts.back(), dlopen(("/proc/self/fd/" + std::to_string(file)).c_str(), RTLD_NOW)};
    stand_in.modules++;
    return (*module)->library ? success : invalid_image;
}

Result cuModuleGetFunction(Module **function, Module *module, const char *name) {
    return *function = module, dlsym(module->library, name) ? success : invalid_handle;
}

Result cuLaunchKernel(Module *function, unsigned blocks, unsigned, unsigned, unsigned threads, unsigned, unsigned, unsigned,
                      Handle stream, void **arguments, void **) {
    if (contexts.empty()) return invalid_context;
    if (function->context != contexts.back() || (stream >= 100 && stream / 100 != contexts.back())) return invalid_handle;
    stand_in.launches++, stand_in.stream = stream, stand_in.context = contexts.back();
    using Launcher = void (*)(unsigned, unsigned, void *);
    reinterpret_cast<Launcher>(dlsym(function->library, "launch"))(blocks, threads, arguments[0]);
    return success;
}

Result cuMemcpyDtoHAsync(void *to, const void *from, std::size_t bytes, Handle) {
    return std::memcpy(to, from, bytes), stand_in.bytes_copied += bytes, contexts.empty() ? invalid_context : success;
}

Result cuStreamSynchronize(Handle) { return stand_in.waits++, success; }

// NVRTC and CUDA's runtime ask for this, and then do without the driver.
Result cuGetExportTable(void **table, const void *) { return *table = nullptr, not_found; }

Result cuGetProcAddress_v2(const char *name, void **function, int, std::uint64_t, int *) {
    Dl_info own;
    dladdr(&stand_in, &own);
    return *function = dlsym(dlopen(own.dli_fname, RTLD_NOW), name), *function ? success : not_found;
}
}
