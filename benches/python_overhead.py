"""What Python, JAX and Numba add to the Rust call. After scripts/test: .venv/bin/python benches/python_overhead.py"""

import json
import subprocess
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import jax
import numba
import numpy as np

import fermibose
import fermibose.jax
import fermibose.numba

COMMAND = Path(__file__).parent.parent / "target" / "release" / "fermibose"
FIELDS = ["pressure", "energy", "entropy", "cv", "gamma1", "sound_speed"]
CELLS = 1_000_000

Timings = dict[str, float]


def in_rust() -> Timings:
    """Nanoseconds per cell, into arrays that exist already."""
    command = [str(COMMAND), "bench", "--json", "--only", "eos", "--backend", "cpu", "--cells", str(CELLS)]
    rows = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["timings"]
    return {f"Rust, {row['path']}, {row['precision']}": row["ns_per_cell"] for row in rows if row["workload"] == "eos"}


def finished(function: Callable[..., object], *inputs: Any, **keywords: Any) -> object:
    return jax.block_until_ready(function(*inputs, **keywords))


def calls() -> dict[str, Callable[[], object]]:
    """Each on the same number of cells. The allocation of the results counts."""
    random = np.random.default_rng(1)
    cells: dict[str, Any] = {
        "density": 10 ** random.uniform(-2, 10, CELLS),
        "temperature": 10 ** random.uniform(6, 10, CELLS),
    }
    cells |= {"abar": np.full(CELLS, 12.0), "zbar": np.full(CELLS, 6.0)}
    species = {"psi": random.uniform(-10, 50, CELLS), "t": 10 ** random.uniform(-2, 2, CELLS)}
    work: dict[str, Callable[[], object]] = {}
    for precision, dtype in (("f32", "f4"), ("f64", "f8")):
        for call, columns, options in (("eos", cells, {"fields": FIELDS}), ("eval", species, {"statistics": "fermi"})):
            inputs = {name: column.astype(dtype) for name, column in columns.items()}
            under_jit = jax.jit(partial(getattr(fermibose.jax, call), **options, threads=1))
            work[f"NumPy {call}, {precision}"] = partial(getattr(fermibose, call), **inputs, **options, threads=1)
            work[f"JAX {call}, {precision}"] = partial(finished, under_jit, **jax.device_put(inputs))

    one_cell = fermibose.numba.function("eos", list(cells), FIELDS)

    def loop(density: Any, temperature: Any, abar: Any, zbar: Any) -> Any:
        total = 0.0
        for cell in range(density.size):
            total += one_cell(density[cell], temperature[cell], abar[cell], zbar[cell])[0]
        return total

    work["Numba"] = partial(numba.njit(loop), *cells.values())
    state: dict[str, Any] = {"number_density": random.uniform(0, 1, CELLS), "temperature": random.uniform(0, 50, CELLS)}
    neutrons = partial(fermibose.gas, particle="neutron", units="nuclear", threads=1, **state)
    return work | {
        "gas, one mass": neutrons,
        "gas, a mass per cell": partial(neutrons, mass=random.uniform(0, 939, CELLS)),
    }


def print_gradients() -> None:
    """Each over its field alone. The cells of `eos` are those of the workload `eos`."""
    random = np.random.default_rng(1)
    stellar = {"density": 10 ** random.uniform(-2, 10, CELLS), "temperature": 10 ** random.uniform(6, 10, CELLS)}
    nucleons = {"mu": random.uniform(0, 1200, CELLS), "T": random.uniform(1, 100, CELLS)}
    eos = partial(fermibose.jax.eos, abar=12, zbar=6, threads=1)
    gas = partial(fermibose.jax.gas, statistics="fermi", degeneracy=4, units="nuclear", threads=1)
    for call, field, moved, others in [
        (eos, "pressure", stellar, {}),
        (eos, "sound_speed", stellar, {}),
        (gas, "scalar_density", {"mass": random.uniform(300, 939, CELLS)}, nucleons),
    ]:

        def total(moved: Any, others: Any, call: Any = call, field: str = field) -> Any:
            return call(**moved, **others, fields=field)[field].sum()

        inputs = jax.device_put([moved, others])
        runs = [
            partial(finished, jax.jit(each), *inputs) for each in (total, jax.grad(total), jax.value_and_grad(total))
        ]
        rounds = [[timeit.timeit(run, number=1) for run in runs] for _ in range(9)]
        value, gradient, both = np.min(rounds, axis=0)
        print(f"{field} by {', '.join(moved)}: grad {gradient / value:.2f}, value_and_grad {both / value:.2f}")


def main() -> None:
    jax.config.update("jax_enable_x64", True)
    work, rounds = calls(), []
    # They take turns, so that a slow spell of the machine does not fall on one of them.
    for _ in range(3):
        seconds = {name: min(timeit.repeat(call, number=1, repeat=4)) for name, call in work.items()}
        rounds.append(in_rust() | {name: time * 1e9 / CELLS for name, time in seconds.items()})
    best = {name: min(timings[name] for timings in rounds) for name in rounds[0]}
    pairs = [(f"NumPy eos, {precision}", f"Rust, cpu 1 thread, {precision}") for precision in ("f32", "f64")]
    pairs += [(name, name.replace("JAX", "NumPy")) for name in work if name.startswith("JAX")]
    for ours, other in [*pairs, ("Numba", "Rust, cpu 1 cell a call, f64"), ("gas, a mass per cell", "gas, one mass")]:
        print(f"{ours}: {best[ours]:.1f} ns per cell; {best[ours] / best[other]:.2f} of {other}")
    compositions: list[dict[str, Any]] = [
        {"abar": 12, "zbar": 6},
        {"mass_fractions": {"he4": 0.2, "c12": 0.4, "o16": 0.4}},
    ]
    for composition in compositions:
        scalar = partial(fermibose.eos, density=1e7, temperature=1e9, fields=FIELDS, **composition)
        print(f"one cell with {composition}: {min(timeit.repeat(scalar, number=2000, repeat=25)) * 500:.1f} µs")
    print_gradients()


if __name__ == "__main__":
    main()
