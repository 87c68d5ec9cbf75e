"""The scales and the diagrams of `plot`, judged by the colours of their pixels."""

import h5py
import matplotlib.image
import numpy as np
import pytest

import plotfiles
from snapshots import write_flash

LOWEST, HIGHEST, BLUE, RED, ZERO = (68, 1, 84), (254, 232, 37), (5, 113, 176), (202, 0, 32), (247, 247, 247)


def drawn(command, line):
    """The pixels, less the colour bar."""
    assert "warning" not in command(f"plot {line} --title same -o out.png").stderr
    return np.round(255 * matplotlib.image.imread("out.png"))[:, :730]


def share(pixels, colour):
    return np.mean(np.abs(pixels - colour).max(axis=2) <= 2)


def test_a_range_sets_the_ends_of_the_colours(command):
    np.savez("in.npz", ramp=np.tile(np.linspace(0, 10, 300), (300, 1)))
    whole, narrow = drawn(command, "in.npz"), drawn(command, "in.npz --range 2:6")
    assert share(whole, HIGHEST) < 0.01 and share(narrow, HIGHEST) / share(narrow, LOWEST) == pytest.approx(2, rel=0.1)
    assert np.array_equal(drawn(command, "in.npz --range 2:"), drawn(command, "in.npz --range 2:10"))
    for options in ("--range 3:1", "--range 1", "--range 0:inf", "--range -1:1 --log", "--symlog=0", "--symlog --log"):
        command.fails(f"plot in.npz {options} -o bad.png", "error", code=2)
    command.fails("plot in.npz --range 20: -o bad.png", "it goes from 0 to 10")


def test_a_profile_stops_at_the_ends_of_its_range(command):
    np.savez("spike.npz", value=[0, 1, 1, 1, 1e6, 1e6, 1e6])
    np.savez("lower.npz", value=[0, 1, 1, 1, 1e6, 9e6, 1e6])
    assert np.array_equal(*(drawn(command, f"{name}.npz --range 0:2") for name in ("spike", "lower")))


def test_both_signs_have_two_colours_around_white(command):
    np.savez("in.npz", speed=np.tile([-1e6, -1, 0, 1, 1e6], (5, 1)))
    linear, symmetric = drawn(command, "in.npz --linear"), drawn(command, "in.npz --symlog=0.1")
    assert share(linear, BLUE) == pytest.approx(share(linear, RED), rel=0.05) and share(linear, RED) > 0.05
    assert share(linear, ZERO) == pytest.approx(3 * share(symmetric, ZERO), rel=0.05)


def test_a_diagram_weighs_the_leaves_by_their_mass(command):
    plotfiles.write("plt")
    command("eos plt --keep Temp,volume,leaf --fields density -o flat.npz")
    flat = dict(np.load("flat.npz"))
    leaves = {name: values[flat["leaf"] == 1] for name, values in flat.items()}
    np.savez("list.npz", density=leaves["density"], Temp=leaves["Temp"], m=leaves["density"] * leaves["volume"])
    with h5py.File("particles.h5", "w") as file:
        file.update(density=leaves["density"], Temp=leaves["Temp"], Masses=leaves["density"] * leaves["volume"])
    want = drawn(command, "plt --x density --y Temp")
    assert np.array_equal(want, drawn(command, "plt --x density --field Temp"))
    assert np.array_equal(want, drawn(command, "list.npz --x density --y Temp --weight m"))
    assert np.array_equal(want, drawn(command, "particles.h5 --x density --y Temp"))
    assert not np.array_equal(want, drawn(command, "list.npz --x density --y Temp"))
    assert not np.array_equal(want, drawn(command, "plt --x density --y Temp --field level"))
    command.fails("plot plt --x density --field Temp --slice z -o bad.png", "without --slice", code=2)


def test_a_line_through_a_mesh_joins_its_leaves_in_their_order(command):
    write_flash("line.h5", 1, "f8")
    command("eos line.h5 --keep dens,temp,x,leaf --fields pressure -o flat.npz")
    flat = {name: values.ravel() for name, values in np.load("flat.npz").items()}
    order = [cell for cell in np.argsort(flat["x"]) if flat["leaf"][cell]]
    np.savez("sorted.npz", dens=flat["dens"][order], temp=flat["temp"][order])
    assert np.array_equal(*(drawn(command, f"{name} --x dens --field temp") for name in ("line.h5", "sorted.npz")))


def test_a_jagged_profile_stays_within_its_frame(command):
    np.savez("jagged.npz", value=np.random.default_rng(0).random(100_000))
    np.savez("smooth.npz", value=np.linspace(0, 1, 100_000))
    assert np.array_equal(drawn(command, "jagged.npz")[:45], drawn(command, "smooth.npz")[:45])
