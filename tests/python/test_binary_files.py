"""We read what h5py and NumPy write, and they read ours."""

import json
import subprocess
import zipfile
from pathlib import Path

import h5py
import numpy as np
import pytest

import fermibose
import snapshots
from conftest import BINARY, by_depth, stellar

CARBON = "--set abar=12 --set zbar=6"


def check(command, source, density, temperature, options=CARBON, **composition):
    """Both output formats must hold, bit for bit, what Python computes from the same arrays."""
    want = fermibose.eos(density=density, temperature=temperature, **(composition or {"abar": 12, "zbar": 6})).pressure
    summary = command(f"eos {source} {options} --fields pressure,status -o out.npz").stderr
    command(f"eos {source} {options} --fields pressure,status -o out.h5")
    with np.load("out.npz") as archive, h5py.File("out.h5") as file:
        for output in (archive, file):
            np.testing.assert_array_equal(output["pressure"][()], want, strict=True)
            assert not np.any(output["status"][()])
    return summary


@pytest.mark.parametrize("dtype", ["<f8", ">f8", "<f4", ">f4", ">i8", "<u8"])
@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_npz(command, dtype, order, save):
    density, temperature = (np.array(column + 1, dtype, order=order) for column in stellar((3, 5, 7)))
    save("in.npz", rho=density, T=temperature, unused=np.array(["text"]))
    check(command, "in.npz", density, temperature)


@pytest.mark.parametrize(
    "shape", [(), (0, 3), (1,), (700, 900), (3, 400_000), (600_000, 2), (70, 90, 110), (2, 3, 300, 350)]
)
def test_a_folder_in_mixed_orders(command, shape):
    density, temperature = stellar(shape, "f4")
    Path("in").mkdir()
    np.save("in/dens.npy", np.array(density, order="F"))
    np.save("in/temp.npy", temperature)
    check(command, "in", density, temperature)


def test_single_npy_files(command):
    density, temperature = stellar(10)
    np.save("records.npy", np.rec.fromarrays([temperature, np.zeros(10, "i2"), density], names="temp,flag,dens"))
    check(command, "records.npy", density, temperature)
    for order in "CF":
        np.save("table.npy", np.array(np.column_stack([temperature, density]), order=order))
        check(command, "table.npy", density, temperature, f"{CARBON} --map density=2 --map temperature=1")
    small = np.array([-300, -1.5, 6e-8, 100], "f2")
    for values in (small, small.astype("i2")):
        np.save("psi.npy", values)
        assert np.allclose(
            command.table("eval psi.npy --statistics fermi --set t=1")["psi"], values.astype("f8"), atol=0
        )


@pytest.mark.parametrize(
    "storage",
    [
        {},
        {"chunks": (7, 16, 33)},
        {"chunks": (64, 64, 64), "compression": "gzip", "shuffle": True, "fletcher32": True},
        {"chunks": (90, 100, 110), "compression": "gzip"},
        {"chunks": (8, 100, 50), "compression": "lzf"},
        {"chunks": (32, 32, 32), "maxshape": (None, 100, 110), "compression": "gzip", "track_order": True},
    ],
    ids=str,
)
@pytest.mark.parametrize(("dtype", "libver"), [("<f4", "earliest"), (">f8", "latest")])
def test_hdf5(command, storage, dtype, libver):
    density, temperature = stellar((90, 100, 110), dtype)
    with h5py.File("in.h5", "w", libver=libver, userblock_size=512) as file:
        file.create_dataset("hydro/level 0/d", data=density, **storage)
        file.create_dataset("hydro/Temperature", data=temperature, **storage)
        file["abar"], file["hydro/loop"] = 12.0, file["hydro"]
    Path("in").symlink_to("in.h5")
    want = fermibose.eos(density=density, temperature=temperature, abar=12, zbar=6).pressure
    command(
        "eos in --set zbar=6 --fields pressure -o out.npz",
        "--map",
        "density=/hydro/level 0/d",
        "--map",
        "T=hydro/Temperature",
    )
    np.testing.assert_array_equal(np.load("out.npz")["pressure"], want, strict=True)


def test_chunks_that_were_never_written_have_the_fill_value(command):
    with h5py.File("in.h5", "w") as file:
        file.create_dataset("dens", (5, 6), ">f4", chunks=(2, 4), fillvalue=7.5)[0, 0] = 1
        file["temp"] = np.full((5, 6), 1e8, "f4")
        density, temperature = file["dens"][()], file["temp"][()]
    check(command, "in.h5", density, temperature)


@pytest.mark.parametrize("dtype", ["f4", "f8"], ids=["plot file", "checkpoint"])
def test_flash(command, dtype):
    density, temperature = stellar((9, 1, 8, 8), dtype)
    variables = {
        "dens": density,
        "temp": temperature,
        "pres": density * 0,
        "ye  ": density * 0 + 0.5,
        "sumy": density * 0 + 0.25,
    }
    with h5py.File("run_hdf5_plt_cnt_0001", "w") as file:
        file["unknown names"] = np.array([[name] for name in variables], "S4")
        file["node type"] = np.ones(9, "i4")
        file["sim info"] = np.array([(9, b"setup")], [("file format version", "i4"), ("setup call", "S400")])
        file.update(variables)
    summary = check(command, "run_hdf5_plt_cnt_0001", density, temperature, "", sumy=0.25, ye=0.5)
    assert "FLASH" in summary and "ye from 'ye'" in summary


@pytest.mark.parametrize("storage", [{}, {"chunks": (2, 1, 4, 4, 6), "compression": "gzip"}], ids=str)
def test_athena(command, storage):
    density, temperature = stellar((3, 4, 5, 6), ">f4")
    with h5py.File("run.athdf", "w") as file:
        file.attrs["DatasetNames"] = np.array(["prim", "uov"], "S21")
        file.attrs["NumVariables"] = np.array([3, 2], ">i4")
        file.attrs["VariableNames"] = np.array(["vel1", "rho", "press", "other", "T"], "S21")
        file.create_dataset("prim", data=[density * 0, density, density], **storage)
        file.create_dataset("uov", data=[density * 0, temperature], **storage)
    command.fails(f"eos run.athdf {CARBON}", "Athena writes code units", "--scale density=FACTOR --scale temperature=")
    assert "Athena++" in check(command, "run.athdf", density, temperature, f"{CARBON} {snapshots.ATHENA_IN_CGS}")


def test_outputs_record_how_they_were_made(command):
    for name in ("out.h5", "out.npz"):
        command(f"eos --grid density=1:10:4 --set temperature=1e8 {CARBON} --fit fast -o {name}")
    with h5py.File("out.h5") as file, zipfile.ZipFile("out.npz") as archive:
        notes = json.loads(archive.comment)
        assert archive.testzip() is None
        assert notes.pop("units")["entropy"] == file["entropy"].attrs["units"] == "erg/(g*K)"
        assert dict(file.attrs) == notes
        assert (notes["fit"], notes["backend"], notes["version"]) == ("jel-3x3c", "cpu", fermibose.__version__)
    back = command.table(f"eos out.h5 --given energy {CARBON} --fit fast")
    assert back["temperature"] == pytest.approx(1e8, rel=1e-10)


def test_faulty_files_name_their_fault(command):
    density, temperature = stellar(5000)
    np.savez("whole.npz", dens=density, temp=temperature)
    np.save("dens.npy", density)
    with h5py.File("whole.h5", "w") as file:
        file.update({"dens": density, "temp": temperature})
    for name in ("whole.npz", "dens.npy", "whole.h5"):
        for keep in (3, 60, 30_000):
            Path(f"cut-{name}").write_bytes(Path(name).read_bytes()[:keep])
            command.fails(f"eos cut-{name} {CARBON} -o out.h5", f"cut-{name}", "truncated")

    flipped = bytearray(Path("whole.npz").read_bytes())
    flipped[1000] ^= 1
    Path("flipped.npz").write_bytes(flipped)
    command.fails(f"eos flipped.npz {CARBON}", "array 'dens'", "checksum")
    for arrays, cause in [
        ({"dens": density, "temp": temperature[1:]}, "'dens' has the shape (5000,), and 'temp' has (4999,)"),
        ({"dens": density, "velx": temperature}, "it has: dens, velx"),
        ({"dens": density, "temp": temperature * 1j}, "'<c16'"),
    ]:
        np.savez("in.npz", **arrays)
        command.fails(f"eos in.npz {CARBON}", "in.npz", cause)

    with open("dens.npy", "wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<f8", "fortran_order": False, "shape": (10**9, 10**9)})
    with h5py.File("huge.h5", "w") as file:
        file.create_dataset("dens", (10**5,) * 3, "f4", chunks=(8, 8, 8))
    with h5py.File("growing.h5", "w", libver="latest") as file:
        file.create_dataset("dens", data=np.ones((4, 4)), chunks=(2, 2), maxshape=(None, None))
    command.fails(f"eos growing.h5 --set temperature=1e8 {CARBON}", "several unlimited axes")
    for name in ("dens.npy", "huge.h5"):
        command.fails(f"eos {name} --set temperature=1e8 {CARBON}", name, "beyond the limit")


@pytest.mark.parametrize("name", ["in.h5", "in.npz"])
def test_damage_anywhere_is_never_a_crash(command, name):
    density, temperature = stellar((4, 5))
    np.savez_compressed("in.npz", dens=density, temp=temperature)
    with h5py.File("in.h5", "w") as file:
        file["dens"] = density
        file.create_dataset("temp", data=temperature, chunks=(2, 3), compression="gzip", shuffle=True)
    whole, random, codes = np.fromfile(name, "u1"), np.random.default_rng(1), set()
    for _ in range(by_depth(100, 300)):
        damaged = whole.copy()
        damaged[random.choice(np.flatnonzero(whole), 2)] = random.integers(0, 256, 2)
        damaged.tofile(name)
        codes.add(subprocess.run([BINARY, "eos", name, *CARBON.split()], capture_output=True, timeout=20).returncode)
    assert codes == {0, 1}


@pytest.mark.parametrize(
    "storage", [{}, {"chunks": True, "compression": "gzip", "shuffle": True}, {"compression": "lzf"}]
)
def test_records_and_columns_of_vectors(command, storage):
    density, temperature = stellar(200_000)
    records = np.zeros(density.size, [("id", "S3"), ("rho", ">f8"), ("place", "f4", 3), ("temp", "f8")])
    records["rho"], records["temp"] = density, temperature
    with h5py.File("in.h5", "w") as file:
        file["kind"] = records.dtype
        file.create_dataset("zones", data=records, dtype=file["kind"], **storage)
        file.create_dataset("all", data=np.stack([temperature, density / 2, density], 1), **storage)
    line = "eos in.h5 --set c12=1 --threads 1 --fields density,temperature -o out.npz"
    for options in ("", "--map density=all[2] --map temperature=all[0] --keep all[1]"):
        command(f"{line} {options}")
        got = np.load("out.npz")
        np.testing.assert_array_equal([got["density"], got["temperature"]], [density, temperature])
    np.testing.assert_array_equal(got["all_1"], density / 2)
    command.fails(f"{line} --map density=all[3] --map temperature=all[0]", "(200000, 3), and so no column 3")
    with h5py.File("in.h5", "a") as file:
        file.update({"dens": [1.0], "temp": [1e8]})
    assert "density from 'dens', temperature from 'temp'" in command(line).stderr


@pytest.mark.parametrize("axis", [1, 4])
def test_the_components_of_parthenon(command, axis):
    density, temperature = stellar((700, 4, 10, 12))
    snapshots.write_parthenon("run.phdf", axis, prim_v=0 * density, prim_density=density, prim_T=temperature)
    check(command, "run.phdf", density, temperature, f"{CARBON} --map density=prim_density --map T=prim_T --threads 1")


@pytest.mark.parametrize(("libver", "is_shared"), [("earliest", False), ("latest", False), ("latest", True)])
def test_a_file_that_a_writer_has_open_is_not_called_damaged(command, libver, is_shared):
    with h5py.File("in.h5", "w", libver=libver) as file:
        file.update(rho=[1.0], T=[1e8])
        if is_shared:
            file.swmr_mode = True
        command.fails(f"eos in.h5 {CARBON}", "a program has it open for writing")
    command(f"eos in.h5 {CARBON}")


def test_a_refusal_at_a_limit_names_it(command):
    with h5py.File("in.h5", "w") as file:
        file.update(rho=[1.0], T=[1e8], spectrum=np.ones((1, 257)))
    command.fails(f"eos in.h5 {CARBON} --keep spectrum", "beyond the limit of 256")
    with h5py.File("in.h5", "a") as file:
        file["deep/" * 70 + "rho"] = [2.0]
    command.fails(f"eos in.h5 {CARBON}", "nested beyond the limit of 64")
    np.save("in.npy", np.ones((2, 257)))
    command.fails(f"eos in.npy {CARBON} --map density=1", "within the limit of 256")


def test_a_number_beyond_the_columns_of_an_array_is_not_the_whole_array(command):
    np.save("in.npy", np.ones((2, 3)))
    command.fails(f"eos in.npy {CARBON} --map density=4 --set temperature=1e8", "there is no column 4")
