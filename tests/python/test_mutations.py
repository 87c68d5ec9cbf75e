"""Seeded damage to each kind of input gives a result or an error: no panic, no hang and no runaway memory."""

import gzip
import random
import subprocess
from pathlib import Path

import astropy.table
import h5py
import numpy as np
import pytest

import plotfiles
import snapshots
from conftest import BINARY, by_depth

ROUNDS = by_depth(20, 60)
PIECES = [b"", b"\n", b" ", b",", b"(", b")", b"[", b"'", b"#", b"-1", b"0", b"9" * 12, b"\xff" * 8, "ρ".encode()]
TEXTS = {
    "table.txt": "A title\n# zone  mass density  log(T) [K]\n# -  kg/m^3  -\n2\n1 1e9 8.5\n2 1e10 9.0\nThe end\n",
    "table.csv": 'rho [g cm^-3],"T9",note\n1e6,1.5,"a, b"\n1e7,2.5,\n',
    "model.txt": "# npts = 2\n# num of variables = 2\n# density\n# temperature\n1 1e6 1e8\n2 1e7 1e9\n",
    "model.mod": "4 -- model for mesa/star\nn_shells 1\n lnd lnT\n1 1.4D+01 2.0D+01\nprevious model\n",
    "table.ecsv": "# %ECSV 1.0\n# datatype:\n# - {name: rho, unit: 'kg / m3'}\n"
    "# - name: T\n#   unit: K\n# - {name: P}\nrho T P\n1e9 1e8 1e22\n",
    "nugrid.txt": "# time T rho\nTUNIT = T9K\nRHOUNIT = LOG\n0 1 6\n# time T rho\n1 2 7\n",
    "splash.txt": "# created by SPLASH\n# units:\n# 1 1 1\n# x density u\n1 1e6 1e17\n",
    "wrapped.txt": "# num of variables = 3\n# rho\n# T\n# v\n1.0E+00 1.0E+06\n1.0E+08-2.0E+00\n",
    "journal.txt": "Byte-by-byte Description\n------\nBytes\n------\n"
    "1-3 F3.1 [g/cm3] rho ?=0 x\n5-7 E3 K T x\n------\n6.0 1e8\n",
    "comments.txt": "# rho in units of 1e3 g cm^(-3), T [keV]: all else in SI units\nrho T_keV\n1e3 10\n",
    "profile.data": "1 2\nmodel_number num_zones\n4 1\n\n1 2 3\nzone logRho logT\n1 6.0 9.0\n",
}
BINARIES = [
    "in.npy",
    "in.npz",
    "in.h5",
    "links.h5",
    "table.gz",
    "records.h5",
    "gadget.h5",
    "tracers",
    "astropy.h5",
    "run.phdf",
    "ghosts/Level_01/Cell_H",
    "ghosts/job_info",
    "flash",
    "run.athdf",
    "plt/Header",
    "plt/Level_1/Cell_H",
    "plt/Level_0/Cell_D_00000",
]


# What the samples leave in doubt.
SETTLING = {"run.athdf": snapshots.ATHENA_IN_CGS, "links.h5": "--map temperature=temp"}


def write_samples():
    for name, text in TEXTS.items():
        Path(name).write_text(text)
    np.save("in.npy", np.ones(3, [("id", "S3"), ("dens", "f8"), ("place", "f4", (2,)), ("temp", "f8")]))
    np.savez_compressed("in.npz", dens=np.ones((2, 3)), temp=np.ones((3, 2)).T)
    with h5py.File("in.h5", "w") as file:
        file.create_dataset("gas/dens", data=np.ones((4, 4)), chunks=(2, 2), compression="gzip").attrs["units"] = "g/cc"
        file["temp"] = np.ones((4, 4))
        file["rho"] = h5py.SoftLink("gas/dens")
    with h5py.File("links.h5", "w", libver="latest") as file:
        file.update({f"link {index}": h5py.SoftLink("gas") for index in range(12)})
        file.update({name: h5py.ExternalLink("in.h5", name) for name in ("gas", "temp")})
    Path("table.gz").write_bytes(gzip.compress(TEXTS["table.csv"].encode(), mtime=0))
    with h5py.File("records.h5", "w") as file:
        records = np.ones(5, [("id", "S3"), ("dens", "f8"), ("temp", "f4"), ("pres", "f4")])
        file.create_dataset("zones", data=records, chunks=(2,), compression="gzip")
    with h5py.File("gadget.h5", "w") as file:
        file.create_group("Header").attrs.update(UnitMass_in_g=1.0, UnitLength_in_cm=1.0, UnitVelocity_in_cm_per_s=1.0)
        density = file.create_dataset("PartType0/Density", data=np.ones(3, "i2"))
        density.attrs.update(_Unsigned="true", valid_range=[0, 9], unitDimension=[-3, 1], _Netcdf4Dimid=0)
        file.update({"PartType0/Temperature": np.ones(3), "PartType0/Pressure": np.ones(3)})
    with h5py.File("tracers", "w") as file:
        file.update({"particle names": np.array([["dens"], ["temp"]], "S24"), "tracer particles": np.ones((3, 2))})
    table = astropy.table.Table({"rho": [1e9, 1e10], "T": [1e8, 1e9]}, units=["kg/m3", "K"])
    table.write("astropy.h5", path="data", serialize_meta=True)
    snapshots.write_parthenon("run.phdf", rho=np.ones((2, 1, 2, 3)), temp=np.ones((2, 1, 2, 3)))
    plotfiles.write("ghosts", axes=2, ghosts=1, digits=2, code="Castro")
    snapshots.write_flash("flash", axes=2)
    snapshots.write_athena("run.athdf", axes=2)
    plotfiles.write("plt", axes=1)


# Two GiB of data. To set that in `preexec_fn` would take a copy of this whole process for each run.
LIMITED = ["sh", "-c", 'ulimit -d 2097152 && exec "$0" "$@"', BINARY]


@pytest.mark.parametrize("name", [*TEXTS, *BINARIES])
def test_mutations(command, name):
    write_samples()
    source = Path(name).parts[0]
    lines = [f"eos {source} --set abar=12 --set zbar=6 --fields pressure --threads 1 {SETTLING.get(name, '')}"]
    if source in ("plt", "flash", "run.athdf"):
        field = {"plt": "Temp", "flash": "temp", "run.athdf": "T"}[source]
        lines += [f"{lines[0]} --same-format -o out", f"plot {source} --field {field} -o out.png"]
    elif name in TEXTS:
        lines += [f"{lines[0]} --keep 1,2"]
    for line in lines:
        command(line)
    whole, chance = Path(name).read_bytes(), random.Random(name)
    for round_number in range(ROUNDS):
        damaged = bytearray(whole)
        for _ in range(chance.randint(1, 3)):
            start, piece = chance.randrange(len(damaged) + 1), chance.choice([*PIECES, chance.randbytes(1)])
            damaged[start : start + chance.choice([0, len(piece), len(piece), 7])] = piece
        Path(name).write_bytes(damaged)
        line = lines[round_number % len(lines)]
        done = subprocess.run([*LIMITED, *line.split()], capture_output=True, timeout=30)
        assert done.returncode in (0, 1, 2) and b"panicked" not in done.stderr, (round_number, done.stderr)
