/* A Vulkan driver that is lavapipe, but for one call that fails.
 *
 * The calls that can fail are counted from the FAIL_FROM_SHADER-th shader module on, or from the start if that is 0. Call
 * number FAIL_AT fails. With FAIL_WITH=loss so does every later one, and with FAIL_WITH=memory that one alone. */
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OUT_OF_DEVICE_MEMORY = -2, DEVICE_LOST = -4 };

typedef void (*Function)(void);
typedef Function (*Finder)(void *, const char *);
/* None of these calls takes more than six arguments, or any but integers and pointers. */
typedef int32_t (*Call)(uintptr_t, uintptr_t, uintptr_t, uintptr_t, uintptr_t, uintptr_t);

#define CALLS(EACH)                                                                                                   \
    EACH(vkAllocateCommandBuffers) EACH(vkAllocateDescriptorSets) EACH(vkAllocateMemory) EACH(vkBeginCommandBuffer)   \
    EACH(vkBindBufferMemory) EACH(vkCreateBuffer) EACH(vkCreateCommandPool) EACH(vkCreateComputePipelines)            \
    EACH(vkCreateDescriptorPool) EACH(vkCreateDescriptorSetLayout) EACH(vkCreatePipelineLayout)                       \
    EACH(vkCreateSemaphore) EACH(vkCreateShaderModule) EACH(vkGetSemaphoreCounterValue) EACH(vkMapMemory)             \
    EACH(vkQueueSubmit) EACH(vkWaitSemaphores)

static Finder find_for_device;
static void *device;

static void *from_lavapipe(const char *name) {
    return dlsym(dlopen("libvulkan_lvp.so", RTLD_NOW), name);
}

/* The error for this call, or 0. */
static int32_t failure(const char *name) {
    static _Atomic int shaders, calls;
    int is_loss = strcmp(getenv("FAIL_WITH"), "loss") == 0, chosen = atoi(getenv("FAIL_AT"));
    shaders += strcmp(name, "vkCreateShaderModule") == 0;
    if (shaders < atoi(getenv("FAIL_FROM_SHADER"))) return 0;
    int call = ++calls;
    if (call == chosen) {
        /* A real device stops when it is lost. Lavapipe would go on with buffers that are being freed. */
        ((int32_t(*)(void *))find_for_device(device, "vkDeviceWaitIdle"))(device);
        fprintf(stderr, "failing %s\n", name);
    }
    if (is_loss) return call >= chosen ? DEVICE_LOST : 0;
    return call == chosen ? OUT_OF_DEVICE_MEMORY : 0;
}

#define DEFINE(name)                                                                                            \
    static int32_t failing_##name(uintptr_t a, uintptr_t b, uintptr_t c, uintptr_t d, uintptr_t e, uintptr_t f) { \
        int32_t error = failure(#name);                                                                         \
        return error ? error : ((Call)find_for_device(device, #name))(a, b, c, d, e, f);                        \
    }
CALLS(DEFINE)

static Function find_ours_for_device(void *owner, const char *wanted) {
    device = owner;
#define OFFER(name) if (strcmp(wanted, #name) == 0) return (Function)failing_##name;
    CALLS(OFFER)
    return strcmp(wanted, "vkGetDeviceProcAddr") ? find_for_device(owner, wanted) : (Function)find_ours_for_device;
}

Function vk_icdGetInstanceProcAddr(void *instance, const char *wanted) {
    Function found = ((Finder)from_lavapipe(__func__))(instance, wanted);
    if (!found || strcmp(wanted, "vkGetDeviceProcAddr")) return found;
    find_for_device = (Finder)found;
    return (Function)find_ours_for_device;
}

Function vk_icdGetPhysicalDeviceProcAddr(void *instance, const char *wanted) {
    return ((Finder)from_lavapipe(__func__))(instance, wanted);
}

int32_t vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version) {
    return ((int32_t(*)(uint32_t *))from_lavapipe(__func__))(version);
}
