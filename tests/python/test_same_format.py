"""Results that stay on their mesh: `--same-format` against yt, and `plot`."""

import json
from pathlib import Path

import h5py
import matplotlib.image
import numpy as np
import pytest
import yt

import fermibose
import plotfiles
import snapshots

# The writer, the names of the input and the output, and yt's names of the kind, the density and the temperature.
KINDS = {
    "amrex": (plotfiles.write, "plt00001", "thermo00001", "boxlib", "density", "Temp"),
    "flash": (snapshots.write_flash, "run_hdf5_plt_cnt_0001", "thermo_hdf5_plt_cnt_0001", "flash", "dens", "temp"),
    "athena": (snapshots.write_athena, "run.athdf", "thermo.athdf", "athena_pp", "rho", "T"),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("axes", "dtype"), [(1, "f8"), (2, "f4"), (3, "f8"), (3, "f4")])
def test_yt_finds_every_cell_in_its_place(command, kind, axes, dtype):
    write, source, output, group, density, temperature = KINDS[kind]
    write(source, axes, dtype)
    units = snapshots.ATHENA_IN_CGS if kind == "athena" else ""
    command(f"eos {source} {units} --same-format --fields density,pressure,status --keep {temperature} -o {output}")
    before, after = yt.load(source), yt.load(output)
    assert type(after) is type(before) and after.current_time == before.current_time == 0.5
    assert len({grid.Level for grid in after.index.grids}) > 1
    for old, new in zip(before.index.grids, after.index.grids, strict=True):
        for part in ("Level", "LeftEdge", "RightEdge", "ActiveDimensions", "child_mask"):
            np.testing.assert_array_equal(getattr(new, part), getattr(old, part))
        inputs = {
            "density": old[group, density].d.astype(dtype),
            "temperature": old[group, temperature].d.astype(dtype),
        }
        want = fermibose.eos(**inputs, mass_fractions={"c12": 1})
        np.testing.assert_allclose(new[group, "pressure"].d, want.pressure, 1e-6 if dtype == "f4" else 1e-13)
        np.testing.assert_array_equal(new[group, temperature].d, inputs["temperature"])
        assert not new[group, "status"].any()
    if kind != "athena":
        np.testing.assert_array_equal(*(np.sort(dataset.r["gas", "density"]) for dataset in (before, after)))
    again = command.table(f"eos {output} --given pressure --set c12=1 --fields density")
    np.testing.assert_array_equal(again, command.table(f"eos {source} {units} --fields density"))


@pytest.mark.parametrize("kind", KINDS)
def test_the_units_of_a_result_are_read_back(command, kind):
    write, source, output, _, density, temperature = KINDS[kind]
    write(source, 2, "f8")
    gas = "gas --particle electron --fields number_density,temperature"
    inputs = f"--map number_density={density} --map temperature={temperature} --scale n=1 --scale T=1"
    command(f"{gas} {source} {inputs} --units si --same-format -o {output}")
    in_si, in_cgs = command.table(f"{gas} {output} --units si"), command.table(f"{gas} {output}")
    np.testing.assert_allclose(in_cgs["number_density"], in_si["number_density"] * 1e-6, 1e-14)


def test_one_name_of_a_flash_variable_can_be_deleted(command):
    snapshots.write_flash("run", 2, "f8")
    command("eos run --same-format -o out")
    want = command.table("eos out --set c12=1 --fields density")["density"]
    with h5py.File("out", "r+") as file:
        assert h5py.h5o.get_info(file["dens"].id).rc == 2
        del file["density"]
        file["other"] = np.full_like(file["dens"], -1)
    with h5py.File("out") as file:
        np.testing.assert_array_equal(np.ravel(file["dens"]), want)


def test_boxes_that_are_split_between_blocks_of_the_stream(command):
    density = plotfiles.write("plt", width=36)
    command("eos plt --same-format --threads 1 --fields all -o out")
    grids = yt.load("out").index.grids
    np.testing.assert_array_equal(np.concatenate([grid["boxlib", "density"].d.ravel("F") for grid in grids]), density)
    assert json.loads(Path("out/fermibose.json").read_text())["units"]["cv"] == "erg/(g*K)"
    least = Path("out/Level_2/Cell_H").read_text().split("\n\n")[1].splitlines()[1].split(",")
    assert float(least[0]) == grids[-1]["boxlib", "density"].min()


def test_only_our_own_plotfile_is_replaced(command):
    plotfiles.write("plt")
    plotfiles.write("other")
    command.fails("eos plt --same-format -o plt/", "is an input", code=2)
    command.fails("eos plt --same-format -o other", "not just a plotfile that fermibose wrote")
    for fields in ("cv", "cp"):
        command(f"eos plt --same-format --fields {fields} -o out")
    command.fails("eos plt --same-format --strict --scale density=-1 -o out", "--strict")
    assert yt.load("out").field_list == [("boxlib", "cp")]
    Path("out/Level_0/notes.txt").touch()
    command.fails("eos plt --same-format -o out", "not just a plotfile")


def test_what_has_no_mesh_is_refused(command):
    np.savez("in.npz", dens=[1.0], temp=[1e8], c12=[1.0])
    command.fails("eos in.npz --same-format -o out", "AMReX, FLASH and Athena++", code=2)
    plotfiles.write("plt")
    command.fails("eos plt --same-format -o out.csv", "names another", code=2)
    command.fails("eos plt --same-format", "--output", code=2)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("cut", ["x", "y", "z"])
def test_a_slice_is_that_of_yt(command, kind, cut):
    write, source, _, group, density, _ = KINDS[kind]
    write(source)
    position = 1.1 if kind != "amrex" else {"x": 4.1, "y": 2.1, "z": 1.1}[cut]
    command(f"plot {source} --field {density} --slice {cut}={position} -o slice.png")
    picture = matplotlib.image.imread("slice.png")[::-1, :720, :3]
    rows, columns = np.nonzero(np.ptp(picture, axis=2) > 0.1)
    rows, columns = (np.linspace(side.min(), side.max(), 257)[1::2].round().astype(int) for side in (rows, columns))
    colours = matplotlib.colormaps["viridis"](np.linspace(0, 1, 256))[:, :3]
    got = np.abs(picture[np.ix_(rows, columns)][:, :, None] - colours).sum(3).argmin(2) / 255

    dataset = yt.load(source)
    axis = "xyz".index(cut)
    across, up = (dataset.coordinates.x_axis[axis], dataset.coordinates.y_axis[axis])
    bounds = (0, dataset.domain_right_edge[across].d, 0, dataset.domain_right_edge[up].d)
    want = np.log(
        yt.FixedResolutionBuffer(dataset.slice(axis, position), bounds, (128, 128), antialias=False)[group, density].d
    )
    want = (want - want.min()) / np.ptp(want)
    # Pixels on the faces of cells may fall to either side.
    assert np.mean(np.abs(got - (want.T if across > up else want)) < 0.03) > 0.9


def test_slices_that_cannot_be_drawn(command):
    snapshots.write_flash("run")
    command.fails("plot run --field dens --slice z=9 -o out.png", "z goes from 0e0 to 8e0")
    command.fails("plot run --field dens --slice r -o out.png", "no axis 'r'; it has x, y, z")
    snapshots.write_flash("flat", axes=2)
    assert "counts the blocks" in command("plot flat --field dens --slice 0=3 -o out.png").stderr


def test_a_map_keeps_its_proportions_and_its_bar_has_room(command):
    plotfiles.write("plt", axes=2, variables=lambda density, *_: {"narrow": 1e23 + density * 1e8})
    command("plot plt -o map.png")
    picture = matplotlib.image.imread("map.png")[:, :, :3]
    rows, columns = np.nonzero(np.ptp(picture[:, :720], axis=2) > 0.1)
    assert np.ptp(columns) / np.ptp(rows) == pytest.approx(2, abs=0.02)
    # Right of the bar, the last run of inked columns is the title alone.
    inked = np.flatnonzero((picture[60:, 735:] < 0.9).any(axis=(0, 2)))
    assert 5 < inked[-1] - inked[np.flatnonzero(np.diff(inked) > 8)[-1] + 1] < 22
