"""What Python adds to the Rust call. After scripts/test: .venv/bin/python benches/python_overhead.py"""

import json
import subprocess
import timeit
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import fermibose

COMMAND = Path(__file__).parent.parent / "target" / "release" / "fermibose"
FIELDS = ["pressure", "energy", "entropy", "cv", "gamma1", "sound_speed"]
CELLS = 4_000_000


def in_rust() -> list[float]:
    """Nanoseconds per cell in f32 and f64, into arrays that exist already."""
    command = [str(COMMAND), "bench", "--json", "--only", "eos", "--backend", "cpu"]
    timings = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["timings"]
    return [row["ns_per_cell"] for row in timings if (row["workload"], row["path"]) == ("eos", "cpu 1 thread")]


def in_python() -> list[float]:
    """The same, with the allocation of the results."""
    random = np.random.default_rng(1)
    cells = {"density": 10 ** random.uniform(-2, 10, CELLS), "temperature": 10 ** random.uniform(6, 10, CELLS)}
    cells |= {"abar": np.full(CELLS, 12.0), "zbar": np.full(CELLS, 6.0)}
    times = []
    for dtype in ("f4", "f8"):
        inputs: dict[str, Any] = {name: column.astype(dtype) for name, column in cells.items()}
        call = partial(fermibose.eos, **inputs, fields=FIELDS, threads=1)
        times.append(min(timeit.repeat(call, number=1, repeat=2)) * 1e9 / CELLS)
    return times


def main() -> None:
    # The two take turns, so that a slow spell of the machine does not fall on one of them.
    rust, python = np.min([(in_rust(), in_python()) for _ in range(3)], axis=0)
    for precision, theirs, ours in zip(("f32", "f64"), rust, python, strict=True):
        print(f"{precision}: Python {ours:.1f} ns per cell, Rust {theirs:.1f}; ratio {ours / theirs:.2f}")
    compositions: list[dict[str, Any]] = [
        {"abar": 12, "zbar": 6},
        {"mass_fractions": {"he4": 0.2, "c12": 0.4, "o16": 0.4}},
    ]
    for composition in compositions:
        scalar = partial(fermibose.eos, density=1e7, temperature=1e9, fields=FIELDS, **composition)
        print(f"one cell with {composition}: {min(timeit.repeat(scalar, number=2000, repeat=25)) * 500:.1f} µs")


if __name__ == "__main__":
    main()
