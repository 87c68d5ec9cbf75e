"""What Python adds to the Rust call. After scripts/test: .venv/bin/python benches/python_overhead.py"""

import json
import subprocess
import timeit
from functools import partial
from pathlib import Path

import numpy as np

import fermibose

COMMAND = Path(__file__).parent.parent / "target" / "release" / "fermibose"
FIELDS = ["pressure", "energy", "entropy", "cv", "gamma1", "sound_speed"]
CELLS = 4_000_000


def main() -> None:
    bench = subprocess.run(
        [COMMAND, "bench", "--json", "--only", "eos", "--backend", "cpu"], capture_output=True, check=True
    )
    timings = json.loads(bench.stdout)["timings"]
    rust = {
        row["precision"]: row["ns_per_cell"]
        for row in timings
        if (row["workload"], row["path"]) == ("eos", "cpu 1 thread")
    }
    random = np.random.default_rng(1)
    cells = [
        10 ** random.uniform(-2, 10, CELLS),
        10 ** random.uniform(6, 10, CELLS),
        np.full(CELLS, 12),
        np.full(CELLS, 6),
    ]
    for precision, dtype in (("f32", "f4"), ("f64", "f8")):
        density, temperature, abar, zbar = (column.astype(dtype) for column in cells)
        call = partial(
            fermibose.eos, density=density, temperature=temperature, abar=abar, zbar=zbar, fields=FIELDS, threads=1
        )
        python = min(timeit.repeat(call, number=1, repeat=3)) * 1e9 / CELLS
        ratio = python / rust[precision]
        print(f"{precision}: Python {python:.1f} ns per cell, Rust {rust[precision]:.1f}; ratio {ratio:.2f}")
    scalar = partial(fermibose.eos, density=1e7, temperature=1e9, abar=12, zbar=6, fields=FIELDS)
    print(f"one cell: {min(timeit.repeat(scalar, number=10_000, repeat=5)) * 100:.1f} µs")


if __name__ == "__main__":
    main()
