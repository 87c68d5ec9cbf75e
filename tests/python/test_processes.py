"""Child processes. Those that are spawned import this file again, so it imports little."""

import multiprocessing
import subprocess
import sys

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


FORKS_DURING_THE_FIRST_CALL = """
import os, signal, sys, threading, time, warnings
import numpy as np
import fermibose

warnings.simplefilter("ignore", DeprecationWarning)
def call():
    return fermibose.eos(density=np.full(300_000, 1e7), temperature=1e9, c12=1, fit="fine", backend=sys.argv[1])

first = threading.Thread(target=call)
first.start()
children = []
while first.is_alive() and len(children) < 12:
    children.append(os.fork())
    if children[-1] == 0:
        signal.alarm(60)
        try:
            os._exit(int(call().status.any()))
        except RuntimeError as error:
            os._exit(int("was forked while another thread" not in str(error)))
    time.sleep(0.001 * len(children))
assert children and [os.waitpid(child, 0)[1] for child in children] == [0] * len(children)
"""


@pytest.mark.parametrize("backend", ["auto", "gpu"])
def test_a_fork_during_another_threads_first_call_does_not_hang(backend):
    subprocess.run([sys.executable, "-c", FORKS_DURING_THE_FIRST_CALL, backend], check=True)
