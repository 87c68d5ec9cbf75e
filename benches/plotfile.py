"""The whole command on an AMReX plotfile, beside the same cells in HDF5.

After scripts/test: .venv/bin/python benches/plotfile.py FOLDER. It needs 12 GB there, and GNU time.
"""

import itertools
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import h5py
import numpy as np

COMMAND = Path(__file__).parent.parent / "target" / "release" / "fermibose"
OPTIONS = ["--set", "abar=12", "--set", "zbar=6", "--fields", "pressure,energy,entropy,cv,gamma1,sound_speed"]
SIDE, BOX = 256, 32


def write_inputs(folder: Path, cubes: int) -> None:
    """One level of boxes, in f32."""
    random, size = np.random.default_rng(1), (SIDE, SIDE, cubes * SIDE)
    corners = list(itertools.product(*(range(0, length, BOX) for length in size)))
    boxes = [f"(({x},{y},{z}) ({x + BOX - 1},{y + BOX - 1},{z + BOX - 1}) (0,0,0))" for x, y, z in corners]
    level, places = folder / "plt" / "Level_0", []
    level.mkdir(parents=True)
    with (level / "Cell_D_00000").open("wb") as data, h5py.File(folder / "snapshot.h5", "w") as file:
        datasets = [file.create_dataset(name, (len(boxes), BOX**3), "f4") for name in ("density", "Temp")]
        for index, box in enumerate(boxes):
            places.append(f"FabOnDisk: Cell_D_00000 {data.tell()}")
            data.write(f"FAB ((8, (32 8 23 0 1 9 0 127)),(4, (4 3 2 1))){box} 2\n".encode())
            for dataset, ends in zip(datasets, ((-2, 10), (6, 10)), strict=True):
                dataset[index] = values = (10 ** random.uniform(*ends, BOX**3)).astype("<f4")
                data.write(values.tobytes())
    listing = ["1\n1\n2\n0", f"({len(boxes)} 0", *boxes, f")\n{len(boxes)}", *places, ""]
    (level / "Cell_H").write_text("\n".join(listing))
    header = ["HyperCLaw-V1.1\n2\ndensity\nTemp\n3\n0\n0\n0 0 0", " ".join(map(str, size)), ""]
    header += [f"((0,0,0) ({SIDE - 1},{SIDE - 1},{size[2] - 1}) (0,0,0))", f"0\n1 1 1\n0\n0\n0 {len(boxes)} 0\n0"]
    header += [*(f"{low} {low + BOX}" for corner in corners for low in corner), "Level_0/Cell\n"]
    (folder / "plt" / "Header").write_text("\n".join(header))


def run(folder: Path, arguments: str) -> tuple[float, float]:
    """Seconds and megabytes."""
    (folder / "out").mkdir()
    start = time.perf_counter()
    command = ["time", "-f", "%M", str(COMMAND), "eos", *arguments.split(), *OPTIONS]
    done = subprocess.run(command, cwd=folder, check=True, capture_output=True)
    seconds = time.perf_counter() - start
    shutil.rmtree(folder / "out")
    return seconds, int(done.stderr.split()[-1]) / 1024


def measure(folder: Path, cubes: int) -> None:
    write_inputs(folder, cubes)
    ways = ["snapshot.h5 -o out/thermo.h5", "plt -o out/thermo.h5", "plt --same-format -o out/thermo"]
    best = np.min([[run(folder, way) for way in ways] for _ in range(7 if cubes == 1 else 2)], axis=0)
    for way, (seconds, memory) in zip(ways, best, strict=True):
        print(f"{cubes} × {SIDE}³, {way}: {seconds:.2f} s and {memory:.0f} MB; ratio {seconds / best[0, 0]:.2f}")


if __name__ == "__main__":
    for count in (1, 10):
        with tempfile.TemporaryDirectory(dir=sys.argv[1]) as scratch:
            measure(Path(scratch), count)
