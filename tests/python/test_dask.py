"""Dask arrays, and a real cluster of two worker processes on loopback."""

import os
import signal
import subprocess
import sys
import time

import dask
import dask.array as da
import numpy as np
import pytest
from distributed import Client, LocalCluster, wait

import fermibose
from conftest import ROOT, by_depth, stellar
from fermibose import _arrays


def test_dask_is_lazy_and_evaluates_each_chunk_once_on_one_thread(monkeypatch):
    calls, evaluate, prepare = [], _arrays.evaluate, fermibose._dask.prepare
    monkeypatch.setattr(_arrays, "evaluate", lambda *arguments: calls.append(1) or evaluate(*arguments))
    threads = set()
    monkeypatch.setattr(fermibose._dask, "prepare", lambda request: threads.add(request.threads) or prepare(request))
    density, temperature = stellar((40, 30), "f4")
    inputs = {"temperature": temperature[0], "abar": np.full((40, 1), 12, "f4"), "zbar": 6}
    lazy = fermibose.eos(density=da.from_array(density, chunks=(10, 15)), **inputs)
    assert not calls and (lazy.pressure.dtype, lazy.status.dtype, lazy.cv.shape) == ("f4", "u1", (40, 30))
    got = dask.compute(dict(lazy))[0]
    assert (len(calls), threads) == (8, {1})
    for name, values in dict(fermibose.eos(density=density, **inputs)).items():
        np.testing.assert_array_equal(got[name], values, strict=True)


def test_dask_keeps_masks_and_converts_units():
    from unyt.dask_array import unyt_from_dask

    want = fermibose.eos(density=1e6, temperature=1e8, he4=1).pressure
    masked = fermibose.eos(density=da.ma.masked_less(da.from_array([1e6, -1], 1), 0), temperature=1e8, he4=1)
    assert masked.pressure.compute().tolist() == [want, None]
    with_units = fermibose.eos(density=unyt_from_dask(da.full(2, 1e9), "kg/m**3"), temperature=1e8, he4=1)
    assert with_units.pressure.compute().to_value("Pa") == pytest.approx(want / 10)


def slowly(block):
    time.sleep(0.1)
    return block


@pytest.mark.parametrize("kill", by_depth([True], [False, True]))
def test_a_cluster_gives_the_bits_of_one_process(kill):
    density, temperature = stellar((64, 50, 50))
    options = {"abar": 12, "zbar": 6, "fields": ["pressure", "gamma1"]}
    want = fermibose.eos(density=density, temperature=temperature, **options)
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as client:
        workers = client.run(os.getpid)
        assert len({os.getpid(), *workers.values()}) == 3
        chunks = da.from_array(density, chunks=(1, 50, 50)).map_blocks(slowly, dtype="f8")
        lazy = fermibose.eos(density=chunks, temperature=da.from_array(temperature, chunks=(2, 50, 50)), **options)
        futures = client.compute([lazy.pressure, lazy.gamma1, lazy.status])
        if kill:
            address, pid = workers.popitem()
            while not client.has_what()[address]:
                time.sleep(0.01)
            assert not any(future.done() for future in futures)
            os.kill(pid, signal.SIGKILL)
        wait(futures, timeout=180)
        for name, got in zip(want, client.gather(futures), strict=True):
            np.testing.assert_array_equal(got, want[name], strict=True)


def test_the_examples_run(command):
    subprocess.run([ROOT / "target/release/examples/snapshot", "star.h5", "48"], check=True)
    done = subprocess.run(
        [sys.executable, ROOT / "examples/dask_snapshot.py", "star.h5"], capture_output=True, text=True
    )
    fastest = command.table("eos star.h5 --fields sound_speed")["sound_speed"].max()
    assert f"fastest sound: {fastest:.4e} cm/s" in done.stdout and "bad cells: 0" in done.stdout, done.stderr
