"""The columns that `--keep` takes from a mesh, against yt and against the volumes of simple bodies."""

from pathlib import Path

import h5py
import numpy as np
import pytest
import yt

import plotfiles
from snapshots import ATHENA_IN_CGS, UNITS_OF_CGS, settings, write_athena, write_flash

KEEP = "--keep x,y,z,level,volume,leaf,time --fields density"


def kept(command, line):
    command(f"eos {line} {KEEP} -o out.npz")
    with np.load("out.npz") as file:
        return {name: values.ravel() for name, values in file.items()}


def check_against_yt(ours, dataset, axes):
    cells, leaves = dataset.all_data(), ours["leaf"] == 1
    order = np.argsort(ours["density"][leaves], kind="stable")
    their_order = np.argsort(cells["gas", "density"].d, kind="stable")
    assert set(ours["leaf"]) <= {0, 1} and set(ours["time"]) == {float(dataset.current_time)}
    names = dict(zip("xyz"[:axes], dataset.coordinates.axis_order, strict=False)) | {"volume": "cell_volume"}
    for name, theirs in names.items():
        np.testing.assert_allclose(ours[name][leaves][order], cells["index", theirs].d[their_order], rtol=1e-12)
    assert list(ours["level"][leaves][order]) == list(cells["index", "grid_level"].d[their_order])
    mass = (ours["density"] * ours["volume"] * ours["leaf"]).sum()
    assert mass == pytest.approx(float(cells["gas", "mass"].sum()), rel=1e-12)


def set_coordinates(plotfile, system):
    """That line of the header follows the sizes of the cells."""
    lines = Path(plotfile, "Header").read_text().splitlines()
    lines[max(index for index, line in enumerate(lines) if line.startswith("0.25 ") and line.endswith(" ")) + 1] = (
        system
    )
    Path(plotfile, "Header").write_text("\n".join(lines) + "\n")


@pytest.mark.parametrize(("axes", "system"), [(1, "0"), (2, "0"), (3, "0"), (2, "1"), (1, "2")])
def test_a_plotfile_has_the_cells_that_yt_finds(command, axes, system):
    plotfiles.write("plt", axes, code="Castro")
    set_coordinates("plt", system)
    ours = kept(command, "plt")
    assert 0 in ours["leaf"]
    whole = {"0": 8 * 4 ** (axes - 1), "1": np.pi * 8**2 * 4, "2": 4 / 3 * np.pi * 8**3}[system]
    if axes == 3:
        check_against_yt(ours, yt.load("plt"), axes)
    assert (ours["volume"] * ours["leaf"]).sum() == pytest.approx(whole, rel=1e-13)
    assert ours["volume"][ours["level"] == 0].sum() == pytest.approx(whole, rel=1e-13)


@pytest.mark.parametrize("axes", [1, 2, 3])
def test_flash_has_the_cells_that_yt_finds(command, axes):
    write_flash("run_hdf5_plt_cnt_0001", axes, "f8")
    ours = kept(command, "run_hdf5_plt_cnt_0001")
    check_against_yt(ours, yt.load("run_hdf5_plt_cnt_0001"), axes)
    with h5py.File("run_hdf5_plt_cnt_0001") as file:
        assert ((file["node type"][:] == 1) == ours["leaf"].reshape(len(file["dens"]), -1).T).all()


@pytest.mark.parametrize(
    ("geometry", "axes", "whole"),
    [("cylindrical", 2, np.pi * 8**3), ("polar", 1, np.pi * 8**2), ("spherical", 1, 4 / 3 * np.pi * 8**3)],
)
def test_an_angle_that_flash_lacks_is_whole(command, geometry, axes, whole):
    write_flash("in.h5", axes)
    with h5py.File("in.h5", "a") as file:
        file["string scalars"][...] = settings({"geometry": geometry}, "S80")
    ours = kept(command, "in.h5")
    assert (ours["volume"] * ours["leaf"]).sum() == pytest.approx(whole, rel=1e-13)
    assert "in the mesh's coordinates, x is r" in command("eos in.h5 --keep x").stderr


def test_athena_has_the_cells_that_yt_finds(command):
    write_athena("in.athdf", 3, "f8")
    ours = kept(command, f"in.athdf {ATHENA_IN_CGS}")
    check_against_yt(ours, yt.load("in.athdf", units_override=UNITS_OF_CGS), 3)


def test_athena_in_other_coordinates(command):
    write_athena("in.athdf")

    def with_coordinates(name):
        with h5py.File("in.athdf", "a") as file:
            file.attrs["Coordinates"] = np.bytes_(name)
        return f"in.athdf {ATHENA_IN_CGS}"

    with h5py.File("in.athdf", "a") as file:
        file["x1f"][...] = 2 ** file["x1f"][:]
        file["x2f"][...] = file["x2f"][:] / 8
    assert kept(command, with_coordinates("cylindrical"))["volume"].sum() == pytest.approx((256**2 - 1) / 2 * 8)
    wedge = (256**3 - 1) / 3 * (1 - np.cos(1)) * 8
    assert kept(command, with_coordinates("spherical_polar"))["volume"].sum() == pytest.approx(wedge)
    command.fails(f"eos {with_coordinates('kerr-schild')} --keep volume", "depends on a metric")
    with h5py.File("in.athdf", "a") as file:
        file["x3f"][...] = file["x3f"][:] - 2
    command.fails(f"eos {with_coordinates('cartesian')} --keep volume", "ghost zones")


def test_blocks_of_cells_may_end_within_a_row(command):
    plotfiles.write("plt", 3, width=44)
    ours = kept(command, "plt --threads 1")
    assert len(ours["x"]) > 2**18 and len(np.unique(np.transpose([ours[name] for name in "xyz"]), axis=0)) == 6 * 44**3
    assert (ours["volume"] * ours["leaf"]).sum() == 2 * 44**3


def test_a_column_of_the_file_goes_first_and_a_table_has_no_mesh(command):
    plotfiles.write(
        "plt", variables=lambda rho, kelvin, x, _: {"density": rho, "Temp": kelvin, "X(C12)": x, "level": x}
    )
    table = command.table("eos plt --keep level,x")
    assert set(table["level"]) == {1} and table["x"][0] == 0.5
    command("eos plt --keep volume,leaf --same-format -o thermo")
    Path("in.csv").write_text("rho,T,c12\n1,1e8,1\n")
    command.fails("eos in.csv --keep volume", "there is no 'volume'", "only the mesh of")
