"""HDF5's soft and external links, in each way that a group is stored."""

from pathlib import Path

import h5py
import pytest

from conftest import by_depth

OPTIONS = "--set c12=1 --fields density,temperature"


@pytest.mark.parametrize("libver", ["earliest", "latest"])
@pytest.mark.parametrize("others", [0, 20, by_depth(2000, 30_000)])
def test_links_are_followed(command, libver, others):
    Path("run").mkdir()
    with h5py.File("run/part.h5", "w", libver=libver) as file:
        file["heat/a"], file["alias"] = [1e8, 1e9], h5py.SoftLink("heat")
    with h5py.File("run/in.h5", "w", libver=libver, userblock_size=512, track_order=others == 20) as file:
        file["step 9/dens"] = [1e5, 1e6]
        for index in range(others):
            file[f"other link {index}"] = h5py.SoftLink("/nothing")
        file["latest"], file["dens"] = h5py.SoftLink("/step 9"), h5py.SoftLink("latest/./dens")
        file["step 9/up"], file["circle"] = h5py.SoftLink("/"), h5py.SoftLink("circle")
        file["temp"], file["lost"] = h5py.ExternalLink("part.h5", "/alias/a"), h5py.ExternalLink("gone.h5", "/a")
        file["removed"] = h5py.SoftLink("dens")
        del file["removed"]
    for options in ("", "--map density=/latest/dens"):
        assert command.table(f"eos run/in.h5 {OPTIONS} {options}").tolist() == [(1e5, 1e8), (1e6, 1e9)]
    for name, cause in [("circle", "a circle"), ("lost", "gone.h5: there is no such file"), ("removed", "there is no")]:
        command.fails(f"eos run/in.h5 {OPTIONS} --map density={name}", cause)
    if others:
        assert (
            "'/nothing' does not exist"
            in command(f"eos run/in.h5 {OPTIONS} --map", f"density=other link {others - 1}", code=1).stderr
        )
    command.fails(f"eos run/in.h5 {OPTIONS} -o run/part.h5", "is an input", code=2)
