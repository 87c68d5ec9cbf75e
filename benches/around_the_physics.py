"""The CPU time of reading, writing and mixing, over that of `eos` on the same cells in memory.

After scripts/test --thorough: .venv/bin/python benches/around_the_physics.py FOLDER. It needs 2 GB there.
"""

import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import h5py
import numpy as np

import fermibose

COMMAND = Path(__file__).parent.parent / "target" / "release" / "fermibose"
CELLS = 4_000_000
ROUNDS = 5
NETWORK = "h1 he3 he4 c12 n14 o16 ne20 mg24 si28 s32 ar36 ca40 ti44 cr48 fe52 fe54 ni56 neut prot"
# From Z = 10 on.
ELEMENTS = (
    "Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd "
    "In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn "
    "Fr Ra Ac"
)


def cpu_seconds(work: Callable[[], object]) -> float:
    """That of this process and its children, the kernel's share included."""

    def used() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    start = used()
    work()
    return used() - start


def best_times(folder: Path, works: dict[str, Callable[[], object]]) -> dict[str, float]:
    """The works take turns. An output is removed after its timing."""
    best = dict.fromkeys(works, np.inf)
    for _ in range(ROUNDS):
        for name, work in works.items():
            best[name] = min(best[name], cpu_seconds(work))
            for output in folder.glob("out.*"):
                output.unlink()
    return best


def run_command(folder: Path, arguments: str) -> None:
    subprocess.run([COMMAND, "eos", *arguments.split()], cwd=folder, check=True, capture_output=True)


def conversions(folder: Path, state: dict[str, Any]) -> dict[str, Callable[[], object]]:
    np.savez(folder / "in.npz", **state)
    np.savez_compressed(folder / "packed.npz", **state)
    np.savetxt(folder / "in.csv", np.transpose(list(state.values())), "%.17g", ",", header=",".join(state), comments="")
    with h5py.File(folder / "packed.h5", "w") as file:
        for name, values in state.items():
            file.create_dataset(name, data=values, compression="gzip", shuffle=True)
    ways = [("in.npz", "h5"), ("in.npz", "npz"), ("in.csv", "h5"), ("in.npz", "csv")]
    return {
        f"{source} to {output}": partial(run_command, folder, f"{source} --set c12=1 -o out.{output}")
        for source, output in [*ways, ("packed.npz", "h5"), ("packed.h5", "h5")]
    }


def mixtures(state: dict[str, Any]) -> dict[str, Callable[[], object]]:
    names = NETWORK.split()
    by_cell = np.random.default_rng(2).dirichlet(np.ones(len(names)), CELLS)
    return {
        f"{len(names)} mass fractions, {layout}": partial(fermibose.eos, **state, **dict(zip(names, rows, strict=True)))
        for layout, rows in [("contiguous", by_cell.T.copy()), ("as the last axis", by_cell.T)]
    }


def time_species(folder: Path, count: int) -> dict[str, float]:
    """One cell with this many species, by format."""
    elements = list(enumerate(ELEMENTS.split(), 10))
    names = [f"{symbol}{charge + neutrons}" for neutrons in range(10, 110) for charge, symbol in elements][:count]
    cell = {"density": 1e6, "temperature": 1e9} | dict.fromkeys(names, 1 / count)
    (folder / "network.csv").write_text(f"{','.join(cell)}\n{','.join(map(str, cell.values()))}\n")
    arrays: dict[str, Any] = {name: [value] for name, value in cell.items()}
    np.savez(folder / "network.npz", **arrays)
    with h5py.File(folder / "network.h5", "w") as file:
        file.update(arrays)
    return best_times(folder, {kind: partial(run_command, folder, f"network.{kind}") for kind in ("csv", "npz", "h5")})


def main(folder: Path) -> None:
    random = np.random.default_rng(1)
    state: dict[str, Any] = {
        "density": 10 ** random.uniform(-2, 10, CELLS),
        "temperature": 10 ** random.uniform(6, 10, CELLS),
    }
    for works in (mixtures(state), conversions(folder, state)):
        times = best_times(folder, works | {"in memory": partial(fermibose.eos, **state, c12=1)})
        in_memory = times.pop("in memory")
        print(f"eos in memory: {in_memory / CELLS * 1e9:.1f} ns for a cell")
        for name, seconds in times.items():
            print(f"{name}: {seconds / in_memory:.2f}")
    few, many = time_species(folder, 800), time_species(folder, 8000)
    for kind, seconds in many.items():
        print(f"8000 species over 800, {kind}: {seconds / few[kind]:.1f} ({seconds:.2f} s)")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(dir=sys.argv[1]) as scratch:
        main(Path(scratch))
