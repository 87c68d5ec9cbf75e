"""Several inputs in one run."""

import gzip
from pathlib import Path

import h5py
import numpy as np
import pytest

import plotfiles
from conftest import stellar


def write_table(path, seed=0, names="density,temperature"):
    Path(path).parent.mkdir(exist_ok=True)
    np.savetxt(path, np.transpose(stellar(5, seed=seed)), delimiter=",", header=names, comments="")


def test_each_input_gives_what_it_would_alone(command):
    write_table("run/a.csv")
    write_table("run/b.out1.00005.dat", 1)
    write_table("run/model.0010", 2)
    Path("run/c.txt.gz").write_bytes(gzip.compress(Path("run/a.csv").read_bytes()))
    plotfiles.write("run/plt00010.old")
    inputs = {"a": "a.csv", "b.out1.00005": "b.out1.00005.dat", "model.0010": "model.0010", "c": "c.txt.gz"}
    inputs["plt00010.old"] = "plt00010.old/"
    done = command("eos --set c12=1 -o new/folder/{name}.csv", *(f"run/{path}" for path in inputs.values()))
    assert {path.name for path in Path("new/folder").iterdir()} == {f"{name}.csv" for name in inputs}
    for name, path in inputs.items():
        assert Path(f"new/folder/{name}.csv").read_text() == command(f"eos run/{path} --set c12=1").stdout
        assert done.stderr.count(f"run/{path} -> new/folder/{name}.csv: ") == 1
    # The tables are all read in one way, which is said once.
    assert done.stderr.count("density from") == 2


def test_one_input_may_have_a_name_too(command):
    plotfiles.write("plt")
    assert "units: " in command("eos plt --same-format -o thermo/{name}").stderr
    assert Path("thermo/plt/Header").exists()


def test_a_file_that_fails_is_named_and_spoils_no_other(command):
    for name in "ad":
        write_table(f"{name}.csv")
    write_table("b.csv", names="density,nothing")
    Path("e.csv").write_text("density,temperature\n-1,1e8\n1,1e8\n")
    done = command("eos a.csv b.csv c.csv d.csv e.csv --set c12=1 -o {name}/out.h5", code=1)
    assert sorted(map(str, Path().glob("*/*"))) == ["a/out.h5", "d/out.h5", "e/out.h5"] and not Path("b").exists()
    for cause in ("error: b.csv: ", "error: c.csv: ", "warning: e.csv: 1 with status 1", "2 of 5 inputs failed"):
        assert cause in done.stderr


def test_a_change_of_the_coulomb_setting_shows(command):
    write_table("in.csv")
    for name, option in (("a", ""), ("b", ""), ("c", "--coulomb")):
        command(f"eos in.csv --set c12=1 {option} --fields density,temperature -o {name}.h5")
    done = command("eos a.h5 b.h5 c.h5 --set c12=1 -o out/{name}.h5")
    assert done.stderr.count("Coulomb") == 2
    with h5py.File("out/b.h5") as without, h5py.File("out/c.h5") as including:
        assert (without.attrs["coulomb"], including.attrs["coulomb"]) == ("false", "true")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("a.csv b.csv", "{name}"),
        ("a.csv b.csv -o out.h5", "would share one output"),
        ("a.csv b.csv run/a.csv -o out/{name}.h5", "a.csv and run/a.csv would share the output out/a.h5"),
        ("a.csv ./a.csv -o {name}.h5", "would share"),
        ("b.csv a.dat run/a.csv -o link/{name}.csv", "link/a.csv is an input"),
        ("a.csv - -o {name}.h5", "has no name"),
        ("--set rho=1 --set T=1e8 -o {name}.h5", "there is none"),
        ("a.csv b.csv --fields nothing -o out/{name}.h5", "no field 'nothing'"),
    ],
)
def test_wrong_usage_writes_nothing(command, line, cause):
    for path in ("a.csv", "a.dat", "b.csv", "run/a.csv"):
        write_table(path)
    Path("link").symlink_to("run")
    command.fails(f"eos {line} --set c12=1", cause, code=2)
    assert [path.name for path in Path("run").iterdir()] == ["a.csv"]
