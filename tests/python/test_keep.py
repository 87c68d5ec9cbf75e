"""`--keep` and `--fields all`."""

import csv
import io
from pathlib import Path

import h5py
import numpy as np
import pytest

CARBON = "--set c12=1 --fields pressure"


def rows(done):
    return list(csv.reader(io.StringIO(done.stdout)))


def test_a_profile_keeps_its_columns_in_every_format(command):
    Path("in.csv").write_text(
        'zone,r [km],rho,T,pressure,état\n9007199254740993,1.5D+02,1e6,1e8,1,"a, ""b"""\n-2,,1e7,1e9,2.5,5\'\n'
    )
    line = f"eos in.csv {CARBON} --keep zone,r,pressure,état --map pressure=none"
    assert [row[:4] for row in rows(command(line))] == [
        ["zone", "r [km]", "input_pressure", "état"],
        ["9007199254740993", "150.0", "1.0", 'a, "b"'],
        ["-2", "NaN", "2.5", "5'"],
    ]
    for name in ("out.npz", "out.h5"):
        command(f"{line} -o {name}")
    with np.load("out.npz") as archive, h5py.File("out.h5") as file:
        for output in (archive, file):
            assert output["zone"][()].tolist() == [9007199254740993, -2]
            assert output["état"][()].tolist() == [b'a, "b"', b"5'"]
            np.testing.assert_array_equal(output["r"][()], [150, np.nan])
        assert file["r"].attrs["units"] == "km" and "units" not in file["zone"].attrs


def test_no_text_becomes_a_formula(command):
    texts = ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "a;=1", "＝1", "-1.5", "plain"]
    Path("in.csv").write_text("rho,T,=name\n" + "".join(f'1e6,1e8,"{text}"\n' for text in texts))
    got = [row[0] for row in rows(command(f"eos in.csv {CARBON} --keep 3"))]
    assert got == ["'=name", "'=1+1", "'+A1", "'-A1", "'@SUM(A1)", "' =1", "\t'=1", "a;'=1", "'＝1", "-1.5", "plain"]


def test_identifiers_vectors_and_scalars(command):
    count = 300_000
    identifiers, places = (
        (np.arange(count, dtype="u8") + 2**63).astype(">u8"),
        np.random.default_rng(0).random((count, 3), "f4"),
    )
    with h5py.File("in.h5", "w") as file:
        file.update({"gas/dens": np.ones(count), "gas/temp": 1e8, "gas/id": identifiers, "gas/x": places, "time": 2.5})
        file["short"] = [1, 2]
    line = f"eos in.h5 {CARBON} --threads 1 --keep gas/id,x,time"
    command(f"{line} -o out.h5")
    with h5py.File("out.h5") as file:
        np.testing.assert_array_equal(file["id"], identifiers.astype("u8"), strict=True)
        np.testing.assert_array_equal(file["x"], places, strict=True)
        np.testing.assert_array_equal(file["time"], np.full(count, 2.5), strict=True)
    table = rows(command(line))
    assert table[0] == ["id", "x_0", "x_1", "x_2", "time", "pressure"]
    assert (int(table[-1][0]), np.float32(table[-1][3])) == (identifiers[-1], places[-1, 2])
    command.fails(f"eos in.h5 {CARBON} --keep short", "'short' has the shape (2,)")
    command.fails(f"eos in.h5 {CARBON} --keep radius", "there is no 'radius'")
    command.fails(f"eos in.h5 {CARBON} --keep time,time", "twice", code=2)


def test_all_fields(command):
    names = rows(command("eos --set density=1 --set temperature=1e8 --set c12=1 --fields all"))[0]
    assert {"density", "cp", "pressure_coulomb", "status"} < set(names)


def test_integers_with_a_fill_value_stay_integers(command):
    fill = -(2**63) + 2
    identifiers = np.array([2**53 + 1, fill, 7])
    with h5py.File("in.h5", "w") as file:
        file.update({"dens": np.ones(3), "temp": 1e8})
        file.create_dataset("id", data=identifiers.astype(">i8")).attrs["_FillValue"] = np.int64(fill)
    line = f"eos in.h5 {CARBON} --keep id"
    assert f"in 'id', {fill} stands for a missing value" in command(f"{line} -o out.h5").stderr
    with h5py.File("out.h5") as file:
        np.testing.assert_array_equal(file["id"], identifiers, strict=True)
        assert file["id"].attrs["_FillValue"] == fill
    assert [int(row[0]) for row in rows(command(line))[1:]] == identifiers.tolist()


def test_a_species_or_an_index_in_brackets_is_no_unit(command):
    names = ["omegadot(C12)", "rate(p)", "B(1)", "v(x)", "X(he4)"]
    Path("in.csv").write_text(f"rho,T,{','.join(names)},r(km),m(Msun)\n1e6,1e8,1,2,3,4,1,6,7\n")
    line = f"eos in.csv --set abar=4 --set zbar=2 --fields pressure --keep {','.join(names)},8,9"
    assert rows(command(line))[0] == [*names, "r(km)", "m(Msun)", "pressure"]
    command(f"{line} -o out.h5")
    with h5py.File("out.h5") as file:
        assert [dict(file[name].attrs) for name in names] == [{}] * len(names)
        assert file["r"].attrs["units"] == "km" and "m(Msun)" in file


def test_no_name_is_changed(command):
    names = ["P/rho", "C12/O16", "T_keV", "f(r)", "log(r)", "3:mass", "[Radius]", "dM/dt [g/s]"]
    Path("in.csv").write_text(f"rho,temp_K,{','.join(names)}\n1e6,1e8{',2' * len(names)}\n")
    line = f"eos in.csv {CARBON} --map temperature=2 --keep 3,4,5,6,7,8,9,10"
    assert rows(command(line))[0] == [*names, "pressure"]
    assert "'P/rho' is kept as 'P_rho', since this format has no such names" in command(f"{line} -o out.h5").stderr


LABELS = ["#0", "%1", "!2", "//3", "```", "a=1", "=", "", "x, #y", "rho", "---", "nan", '"', "1-2.5", "A3"]


@pytest.mark.parametrize("first", LABELS)
def test_our_own_csv_reads_back_whole(command, first):
    labels = [first, *LABELS, first]
    density = np.geomspace(1, 1e9, len(labels))
    with Path("in.csv").open("w", newline="") as file:
        table = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        table.writerows(
            [["rho", "T", "#id"], *([rho, 1e8, label] for rho, label in zip(density.tolist(), labels, strict=True))]
        )
    command("eos in.csv --set c12=1 --keep 3 --fields density,temperature -o out.csv")
    np.testing.assert_array_equal(command.table("eos out.csv --set c12=1")["density"], density)


def test_names_of_several_words(command):
    lines = [
        ["# grid", "cell outer radius [cm]", "cell density", "cell temperature"],
        [1, 5, 1e6, 1e8],
        [2, 7, 1e5, 1e7],
    ]
    Path("in.txt").write_text("".join("".join(f"{word:>24}" for word in line) + "\n" for line in lines))
    kept = rows(command(f"eos in.txt {CARBON} --keep", "cell outer radius"))
    assert [row[0] for row in kept] == ["cell outer radius [cm]", "5", "7"]
    command("plot in.txt -o out.png --field", "cell density", "--x", "cell outer radius")
