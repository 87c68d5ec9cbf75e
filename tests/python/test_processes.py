"""Child processes. Those that are spawned import this file again, so it imports little."""

import multiprocessing

import numpy as np
import pytest

import fermibose
from conftest import stellar


def pressure_on(backend):
    density, temperature = stellar(200_000)
    return fermibose.eos(density=density, temperature=temperature, c12=1, fields="pressure", backend=backend).pressure


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_children_work_after_the_parent_used_every_backend(method):
    want = [pressure_on("cpu"), pressure_on("gpu")]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert np.array_equal(pool.map_async(pressure_on, ["cpu", "gpu"]).get(120), want)
    assert np.array_equal(pressure_on("gpu"), want[1])
