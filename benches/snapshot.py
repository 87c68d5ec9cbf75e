"""The whole command on HDF5 snapshots: its time and memory, beside the computation alone and a plain copy.

After scripts/test: .venv/bin/python benches/snapshot.py FOLDER. It needs 12 GB there, and GNU time.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import h5py
import numpy as np

import fermibose

COMMAND = Path(__file__).parent.parent / "target" / "release" / "fermibose"
FIELDS = ["pressure", "energy", "entropy", "cv", "gamma1", "sound_speed"]
SIDE = 256


def fastest(work: Callable[[], object], tidy: Callable[[], object] = lambda: None) -> float:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
        tidy()
    return min(times)


def measure(folder: Path, cubes: int) -> None:
    random = np.random.default_rng(1)
    density, temperature = (10 ** random.uniform(*ends, (SIDE,) * 3).astype("f4") for ends in ((-2, 10), (6, 10)))
    source, target, memory = folder / "snapshot.h5", folder / "thermo.h5", folder / "memory.txt"
    with h5py.File(source, "w") as file:
        for name, values in (("dens", density), ("temp", temperature)):
            dataset = file.create_dataset(name, (cubes * SIDE, SIDE, SIDE), "f4")
            for cube in range(cubes):
                dataset[cube * SIDE : (cube + 1) * SIDE] = values

    def copy() -> None:
        """Reads the input's bytes, and writes as many as the output has."""
        block = bytearray(1 << 20)
        with source.open("rb", buffering=0) as reader, target.open("wb", buffering=0) as writer:
            while reader.readinto(block):
                for _ in range(len(FIELDS) // 2):
                    writer.write(block)

    options = ["--set", "abar=12", "--set", "zbar=6", "--fields", ",".join(FIELDS), "-o", str(target)]
    command = ["time", "-f", "%M", "-o", str(memory), str(COMMAND), "eos", str(source), *options]
    whole = fastest(lambda: subprocess.run(command, check=True, capture_output=True), target.unlink)
    copying = fastest(copy, target.unlink)
    compute = cubes * fastest(
        lambda: fermibose.eos(density=density, temperature=temperature, abar=12, zbar=6, fields=FIELDS)
    )
    print(
        f"{cubes} × {SIDE}³: {whole:.2f} s and {int(memory.read_text()) / 1024:.0f} MB; compute {compute:.2f} s, "
        f"copy {copying:.2f} s; ratio {whole / (compute + copying):.2f}"
    )


if __name__ == "__main__":
    for count in (1, 10):
        with tempfile.TemporaryDirectory(dir=sys.argv[1]) as scratch:
            measure(Path(scratch), count)
