"""Compiles a kernel with NVRTC, and keeps its binary on disk."""

import contextlib
import hashlib
import os
import tempfile
from pathlib import Path
from typing import Any

_HOW_TO_INSTALL = 'pip install "fermibose[cuda]", or "fermibose[cuda12]" if your array library is built for CUDA 12'
_DIGEST_BYTES = 32


def bindings() -> Any:
    """NVIDIA's package for its driver and for NVRTC."""
    try:
        import cuda.bindings.driver
    except ImportError as error:
        raise ImportError(f"arrays on a card need the package cuda-bindings: {_HOW_TO_INSTALL}") from error
    return cuda.bindings


def cuda_version() -> int:
    """The major version of that package, and so of the NVRTC that it loads."""
    return int(bindings().__version__.partition(".")[0])


def binary_of(source: str, architecture: int) -> bytes:
    """For a card such as 90, an H100. A file starts with a digest of its binary, since a driver may crash on a damaged
    one."""
    name = hashlib.sha256(f"{cuda_version()} {architecture} {source}".encode()).hexdigest()
    folder = os.environ.get("FERMIBOSE_CACHE") or os.path.join(
        os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "fermibose"
    )
    path = Path(folder, f"{name}.kernel")
    with contextlib.suppress(OSError):
        kept = path.read_bytes()
        if hashlib.sha256(kept[_DIGEST_BYTES:]).digest() == kept[:_DIGEST_BYTES]:
            return kept[_DIGEST_BYTES:]
    binary = compiled(source, architecture)[0]
    # If the folder cannot be written, the next process compiles again.
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            whole = Path(scratch, "kernel")
            whole.write_bytes(hashlib.sha256(binary).digest() + binary)
            whole.replace(path)
    return binary


def compiled(source: str, architecture: int, *more_options: str) -> tuple[bytes, str]:
    """The machine code, and what the compiler says. An older driver would refuse the PTX of a newer NVRTC."""
    bindings()
    from cuda.bindings import nvrtc

    try:
        supported = nvrtc.nvrtcGetSupportedArchs()[1]
    except RuntimeError as error:
        raise ImportError(f"arrays on a card need NVRTC {cuda_version()}: {_HOW_TO_INSTALL}") from error
    if architecture not in supported:
        cure = 'pip install "fermibose[cuda12]"' if architecture < min(supported) else "upgrade NVRTC"
        raise RuntimeError(f"this NVRTC {cuda_version()} cannot compile for a card of sm_{architecture}: {cure}")
    # Number 177 is the warning that a kernel does not use all of the header.
    options = [own.encode() for own in ("-std=c++17", f"-arch=sm_{architecture}", "--diag-suppress=177", *more_options)]
    program = nvrtc.nvrtcCreateProgram(source.encode(), b"fermibose.cu", 0, [], [])[1]
    try:
        (status,) = nvrtc.nvrtcCompileProgram(program, len(options), options)
        log = bytearray(nvrtc.nvrtcGetProgramLogSize(program)[1])
        nvrtc.nvrtcGetProgramLog(program, log)
        said = log.rstrip(b"\0").decode(errors="replace")
        if status != nvrtc.nvrtcResult.NVRTC_SUCCESS:
            raise RuntimeError(f"NVRTC failed with {status.name}: {said}")
        binary = bytearray(nvrtc.nvrtcGetCUBINSize(program)[1])
        nvrtc.nvrtcGetCUBIN(program, binary)
        return bytes(binary), said
    finally:
        nvrtc.nvrtcDestroyProgram(program)
