"""Loads kernels on a card, launches them, and reads its memory. It leaves the caller's current card as it was."""

import functools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._native import CUDA_BLOCK, CUDA_KERNEL
from . import compiler


def _checked(answer: tuple[Any, ...]) -> Any:
    """The value of a call of the driver, which comes after its status."""
    status = answer[0]
    if status == 0:
        return answer[-1]
    if status.name == "CUDA_ERROR_OUT_OF_MEMORY":
        raise MemoryError(
            "the card has no memory left for a kernel: have your array library give back what it holds in reserve, "
            "or for JAX lower XLA_PYTHON_CLIENT_MEM_FRACTION"
        )
    raise RuntimeError(f"the CUDA driver failed with {status.name}")


@functools.cache
def _driver() -> Any:
    driver = compiler.bindings().driver
    _checked(driver.cuInit(0))
    has, needed = _checked(driver.cuDriverGetVersion()) // 1000, compiler.cuda_version()
    if has < needed:
        raise RuntimeError(
            f"the card's driver is for CUDA {has}, and the package cuda-bindings for CUDA {needed}: "
            'upgrade the driver, or with one for CUDA 12 run pip install "fermibose[cuda12]"'
        )
    return driver


class Card:
    """One context of CUDA, and the kernels that it has loaded."""

    def __init__(self, context: int) -> None:
        self._context = _driver().CUcontext(context)
        self._kernels: dict[tuple[str, str], Any] = {}

    def __enter__(self) -> None:
        _checked(_driver().cuCtxPushCurrent(self._context))

    def __exit__(self, *_: object) -> None:
        _driver().cuCtxPopCurrent()

    def launch(self, source: tuple[str, str], cells: int, stream: int, arguments: int) -> None:
        """`source` is the header and the kernel. `arguments` is the address of the list of their addresses."""
        with self:
            if source not in self._kernels:
                self._kernels[source] = self._loaded("".join(source))
            blocks = -(-cells // CUDA_BLOCK)
            kernel = self._kernels[source]
            _checked(_driver().cuLaunchKernel(kernel, blocks, 1, 1, CUDA_BLOCK, 1, 1, 0, stream, arguments, 0))

    def download(self, address: int, size: int, stream: int) -> NDArray[np.uint8]:
        """These bytes, once the stream has done all its work. It waits for that."""
        copy = np.empty(size, np.uint8)
        with self:
            _checked(_driver().cuMemcpyDtoHAsync(copy.ctypes.data, address, size, stream))
            _checked(_driver().cuStreamSynchronize(stream))
        return copy

    def _loaded(self, source: str) -> Any:
        driver = _driver()
        device, names = _checked(driver.cuCtxGetDevice()), driver.CUdevice_attribute
        major = _checked(driver.cuDeviceGetAttribute(names.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR, device))
        minor = _checked(driver.cuDeviceGetAttribute(names.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR, device))
        module = _checked(driver.cuModuleLoadData(compiler.binary_of(source, 10 * major + minor)))
        return _checked(driver.cuModuleGetFunction(module, CUDA_KERNEL.encode()))


_card_of_context = functools.cache(Card)


@functools.cache
def card_numbered(number: int) -> Card:
    """With the context that CuPy and PyTorch use."""
    driver = _driver()
    return _card_of_context(int(_checked(driver.cuDevicePrimaryCtxRetain(_checked(driver.cuDeviceGet(number))))))


def card_of_stream(stream: int) -> Card:
    return _card_of_context(int(_checked(_driver().cuStreamGetCtx(stream))))
