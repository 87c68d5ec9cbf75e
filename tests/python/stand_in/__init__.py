"""CUDA cards on the host. The package's own launching code and NVIDIA's bindings run as they are, over the driver of
tests/c/cuda_driver.cpp. The source that would go to NVRTC goes to g++, with the card's rough arithmetic emulated.

`python -m stand_in SCRIPT` runs a script so.
"""

import ctypes
import functools
import struct
import subprocess
import sys
import tempfile
import types
from pathlib import Path

from . import cupy

SOURCES = Path(__file__).parents[2] / "c"
FLAGS = ["-std=c++17", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
# A stream of the first card.
STREAM = 101


class Driver(ctypes.Structure):
    """What the driver has been asked to do, and how it answers."""

    _fields_ = tuple(
        (name, ctypes.c_int64)
        for name in "version is_full modules launches waits bytes_copied stream context open_contexts".split()  # noqa: SIM905
    )


@functools.cache
def _driver():
    with tempfile.TemporaryDirectory() as folder:
        library = f"{folder}/libcuda.so.1"
        command = ["g++", *FLAGS, "-Wl,-soname,libcuda.so.1", SOURCES / "cuda_driver.cpp", "-o", library]
        subprocess.run(command, check=True)
        return Driver.in_dll(ctypes.CDLL(library), "stand_in")


def compiled_for_host(source, architecture):
    from fermibose._native import CUDA_KERNEL

    assert architecture == 90
    arithmetic = ["-O1", "-march=native", "-fexpensive-optimizations", "-ffp-contract=fast"]
    with tempfile.TemporaryDirectory() as folder:
        library = Path(folder, "kernel.so")
        command = ["g++", *FLAGS, *arithmetic, "-include", SOURCES / "kernel_on_host.hpp", "-xc++", "-", "-o", library]
        subprocess.run(command, input=f"{source}LAUNCHER_OF({CUDA_KERNEL})", text=True, check=True)
        return struct.pack("q", library.stat().st_size) + library.read_bytes(), ""


def install(cache, patch):
    """Gives the driver, with its counts at 0. `patch` is a MonkeyPatch of pytest.

    JAX's and PyTorch's arrays on the CPU count as on a card, if those have been imported.
    """
    from fermibose._cuda import compiler

    driver = _driver()
    for name, _ in Driver._fields_[1:]:
        setattr(driver, name, 0)
    patch.setenv("FERMIBOSE_CACHE", str(cache))
    patch.setattr(compiler, "compiled", compiled_for_host)
    patch.setitem(sys.modules, "cupy", cupy)
    if "jax" in sys.modules:
        from fermibose.jax import _custom_call

        patch.setattr(_custom_call, "_on_host", functools.partial(_custom_call._on_card, stream=STREAM))
    if "torch" in sys.modules:
        from fermibose._torch import tensors

        patch.setattr(tensors, "is_on_card", lambda device: True)
        patch.setattr("torch.cuda.current_stream", lambda device=None: types.SimpleNamespace(cuda_stream=STREAM))
    return driver
