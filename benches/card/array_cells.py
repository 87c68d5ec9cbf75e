"""Evaluates cells in CuPy's arrays for `fermibose validate --header`, as tests/c/header_cells.cpp does with the header.

Its argument is f32 or f64. Each group of fields that it is asked for takes a kernel of its own, as a user's call would.
"""

import sys
from typing import Any

import cupy
import numpy as np

import fermibose


def answer(line: str, dtype: Any) -> Any:
    mode, *switches, floor, ceiling, count = (word for word in line.split() if "=" not in word)
    fields = [word.partition("=")[0] for word in line.split() if "=" in word]
    pairs, *parts = (switch == "1" for switch in switches)
    cells = np.frombuffer(sys.stdin.buffer.read(int(count) * 5 * 8)).reshape(-1, 5)
    with np.errstate(over="ignore"):
        rows = cupy.asarray(cells.astype(dtype))
    first, second, abar, zbar, guess = (rows[:, column] for column in range(5))

    names = mode.split(",")
    keywords: dict[str, Any] = {"fields": fields}
    if names[0] in ("fermi", "bose"):
        keywords |= {"statistics": names[0], names[1]: first}
        result = fermibose.eval(**keywords, t=second, pairs=pairs)
    else:
        keywords |= dict(zip(["density", *names][-2:], (first, second), strict=True))
        keywords |= {"floor": float(floor) or None, "ceiling": float(ceiling) or None}
        keywords |= {"temperature_guess": guess} if cells[:, 4].any() else {}
        keywords |= dict(zip(["coulomb", "dense_ions", "radiation", "ions"], parts, strict=True))
        result = fermibose.eos(**keywords, abar=abar, zbar=zbar)
    return np.column_stack([*(result[name].get() for name in (*fields, "status")), np.zeros(len(cells))])


def main() -> None:
    print(f"fermibose.hpp {sys.argv[1]} the arrays of {cupy.__name__}", flush=True)
    while line := sys.stdin.buffer.readline():
        sys.stdout.buffer.write(answer(line.decode(), np.float32 if sys.argv[1] == "f32" else np.float64).tobytes())
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
