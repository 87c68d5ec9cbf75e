"""AMReX plotfiles, against yt."""

from pathlib import Path

import numpy as np
import pytest
import yt

import fermibose
import plotfiles


@pytest.mark.parametrize("axes", [1, 2, 3])
@pytest.mark.parametrize("dtype", ["<f8", "<f4", ">f8"])
def test_every_cell_of_every_level_is_that_of_yt(command, axes, dtype):
    plotfiles.write("plt00001", axes, dtype)
    grids = yt.load("plt00001").index.grids
    assert {grid.Level for grid in grids} == {0, 1, 2}
    density, temperature = (
        np.concatenate([grid["boxlib", name].d.ravel("F") for grid in grids]) for name in ("density", "Temp")
    )
    command("eos plt00001 --precision f64 -o out.npz")
    got = np.load("out.npz")
    np.testing.assert_array_equal([got["density"], got["temperature"]], [density, temperature])
    want = fermibose.eos(density=density, temperature=temperature, abar=12, zbar=6)
    np.testing.assert_allclose(got["pressure"], want.pressure, 1e-12)


@pytest.mark.parametrize(
    ("name", "old", "new", "cause"),
    [
        ("Header", b"HyperCLaw-V1.1", b"CheckPointVersion_1.0", "checkpoint"),
        ("Header", b"Level_1/Cell", b"../Cell", "a path inside the plotfile"),
        ("Header", b"\n4\n", b"\n999999999\n", "the limit of 100000"),
        ("Level_1/Cell_H", b"4\n0\n", b"4\n2\n", "not the one that the headers list"),
        (
            "Level_1/Cell_H",
            b"4\n0\n",
            b"4\n99\n",
            "Level_1/Cell_H: line 4: expected the ghost cells, within the limit of 64",
        ),
        ("Level_1/Cell_H", b"(7,3,7)", b"(7,3,5)", "not the one that the headers list"),
        ("Level_2/Cell_H", b"Cell_D_00000", b"Cell_D_00009", "Level_2/Cell_D_00009"),
    ],
)
def test_faults(command, name, old, new, cause):
    plotfiles.write("plt")
    path = Path("plt", name)
    path.write_bytes(path.read_bytes().replace(old, new, 1))
    command.fails("eos plt -o out.h5", cause)


def test_a_truncated_box(command):
    plotfiles.write("plt")
    path = Path("plt/Level_2/Cell_D_00000")
    path.write_bytes(path.read_bytes()[:-1])
    command.fails("eos plt", "Level_2/Cell_D_00000", "truncated")


@pytest.mark.parametrize("axes", [1, 2, 3])
def test_ghost_cells_and_the_levels_of_boxlib(command, axes):
    width = 36 if axes == 3 else 4
    density = plotfiles.write("plt", axes, width=width, ghosts=2, digits=2)
    command("eos plt --threads 1 --same-format -o out")
    for source in ("plt", "out"):
        command(f"eos {source} --set c12=1 --threads 1 --fields density -o out.npz")
        np.testing.assert_array_equal(np.load("out.npz")["density"], density)
