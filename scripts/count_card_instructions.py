"""Compiles the kernel of benches/card/kernels.cuh for an H100 with NVRTC, and counts its instructions, with no card.

scripts/count-instructions runs this, and holds the counts. They are those of the whole kernel, whichever branches a
cell takes. So for a cold or a hot cell, the header's tests of the regime are replaced by their answers.
"""

import re
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from cuda.bindings import nvrtc

ROOT = Path(__file__).resolve().parent.parent
TOOLS = Path(sysconfig.get_path("purelib")) / "nvidia" / "cu13" / "bin"
OPTIONS = ["-std=c++17", "-arch=sm_90", "-Xptxas=--verbose"]
IN_DOUBLE = {"DFMA", "DMUL", "DADD", "DSETP"}
TESTS = [
    "has_pairs_at_density(Scaled rho, real t)",
    "is_hot(real density, real t)",
    "is_only_hot(real density, real t)",
]


class Case(NamedTuple):
    name: str
    given: str
    real: str
    # The answer to all of TESTS, in C++, or None to leave them as they are.
    answer: str | None


CASES = [
    Case("cold/f64", "temperature", "double", "false"),
    Case("cold/f32", "temperature", "float", "false"),
    Case("hot/f64", "temperature", "double", "true"),
    Case("hot/f32", "temperature", "float", "true"),
    Case("any/f64", "temperature", "double", None),
    Case("any/f32", "temperature", "float", None),
    Case("from-energy/f64", "energy", "double", None),
    Case("from-energy/f32", "energy", "float", None),
]


def with_answer(header: str, answer: str) -> str:
    for test in TESTS:
        start = f"bool {test} {{"
        if start not in header:
            sys.exit(f"the header has no '{start}'")
        header = header.replace(start, f"{start} if (true) return {answer};")
    return header


def checked(answer: tuple[Any, ...]) -> Any:
    """The value of a call of NVRTC, which comes after its status."""
    if answer[0] != nvrtc.nvrtcResult.NVRTC_SUCCESS:
        sys.exit(f"NVRTC: {answer[0].name}")
    return answer[-1]


def compiled(header: str, case: Case) -> tuple[bytes, str]:
    """The kernel's binary, and what the compiler says of it."""
    source = (ROOT / "benches" / "card" / "kernels.cuh").read_bytes()
    program = checked(nvrtc.nvrtcCreateProgram(source, b"kernels.cu", 1, [header.encode()], [b"fermibose.hpp"]))
    checked(nvrtc.nvrtcAddNameExpression(program, f"six_fields<Given::{case.given}, {case.real}>".encode()))
    (status,) = nvrtc.nvrtcCompileProgram(program, len(OPTIONS), [option.encode() for option in OPTIONS])
    log = bytes(checked(nvrtc.nvrtcGetProgramLogSize(program)))
    checked(nvrtc.nvrtcGetProgramLog(program, log))
    if status != nvrtc.nvrtcResult.NVRTC_SUCCESS or b"warning" in log:
        sys.exit(log.decode())
    binary = bytes(checked(nvrtc.nvrtcGetCUBINSize(program)))
    checked(nvrtc.nvrtcGetCUBIN(program, binary))
    return binary, log.decode()


def operations_of(binary: bytes) -> list[str]:
    """The name of each instruction, less the padding at the end."""
    with tempfile.NamedTemporaryFile() as file:
        file.write(binary)
        file.flush()
        listing = subprocess.check_output([TOOLS / "nvdisasm", "--print-code", file.name], text=True)
    names = re.findall(r"^\s+/\*[0-9a-f]+\*/\s+(?:@!?\w+\s+)?([A-Z0-9_]+)", listing, re.MULTILINE)
    return [name for name in names if name != "NOP"]


def counts_of(case: Case) -> dict[str, int]:
    header = (ROOT / "c" / "fermibose.hpp").read_text()
    binary, log = compiled(with_answer(header, case.answer) if case.answer else header, case)
    operations = operations_of(binary)
    counts = {"all": len(operations)}
    if case.real == "double":
        counts["in-f64"] = sum(name in IN_DOUBLE for name in operations)
    # An IEEE quotient or root brings a call for its rare arguments.
    counts["calls"] = operations.count("CALL")
    (spilled,) = re.findall(r"(\d+) bytes spill stores", log)
    counts["spilled-bytes"] = int(spilled)
    return counts


def main() -> None:
    with ThreadPoolExecutor() as pool:
        for case, counts in zip(CASES, pool.map(counts_of, CASES), strict=True):
            for what, count in counts.items():
                print(f"sm_90:{case.name}/{what} {count}")


if __name__ == "__main__":
    main()
