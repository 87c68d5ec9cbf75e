"""Evaluates an HDF5 snapshot in chunks on a Dask cluster.

    cargo run --release --example snapshot -- star.h5
    python examples/dask_snapshot.py star.h5 [SCHEDULER_ADDRESS]

With no address it starts two workers on this machine. Every worker must see the file at the same path.
"""

import os
import sys
from typing import Any

import dask
import dask.array as da
import h5py
from distributed import Client

import fermibose


class Dataset:
    """An HDF5 dataset that each task opens for itself, since an open file cannot be sent to a worker."""

    def __init__(self, path: str, name: str) -> None:
        self.path, self.name = os.path.abspath(path), name
        with h5py.File(path) as file:
            self.shape, self.dtype, self.ndim = file[name].shape, file[name].dtype, file[name].ndim

    def __getitem__(self, index: Any) -> Any:
        with h5py.File(self.path) as file:
            return file[self.name][index]


def main(path: str, address: str | None = None) -> None:
    density, temperature, abar, ye = (
        da.from_array(Dataset(path, name), chunks=(16, -1, -1)) for name in ("dens", "temp", "abar", "ye")
    )
    state = fermibose.eos(density=density, temperature=temperature, abar=abar, ye=ye, fields=["sound_speed", "eta"])
    mass = density.astype("f8")
    degenerate = (mass * (state.eta > 10)).sum() / mass.sum()
    with Client(address) if address else Client(n_workers=2, threads_per_worker=1, dashboard_address=None):
        # One call, so that each chunk is read and evaluated once for all three.
        fastest, share, bad = dask.compute(state.sound_speed.max(), degenerate, (state.status != 0).sum())
    print(f"fastest sound: {fastest:.4e} cm/s; mass with eta > 10: {share:.1%}; bad cells: {bad}")


if __name__ == "__main__":
    main(*sys.argv[1:])
