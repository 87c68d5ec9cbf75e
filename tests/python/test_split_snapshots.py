"""A snapshot of particles that is split over several files is read whole, or not at all."""

from pathlib import Path

import h5py
import numpy as np
import pytest

from conftest import stellar

# The first part has no gas, and so no group for it.
COUNTS = [0, 700, 1, 0, 5000]
OPTIONS = "--set c12=1 --keep Coordinates,PartType0/ParticleIDs --fields density,temperature,pressure"


def gas(cells):
    density, temperature = stellar(cells)
    places = np.random.default_rng(1).random((cells, 3))
    return {"Density": density, "Temperature": temperature, "Coordinates": places, "ParticleIDs": np.arange(cells)}


def write(path, datasets, counts, **options):
    here = len(datasets["Density"])
    with h5py.File(path, "w") as file:
        header = file.create_group("Header").attrs
        header.update(UnitLength_in_cm=1.0, UnitMass_in_g=1.0, UnitVelocity_in_cm_per_s=1.0, Time=0.5)
        header.update(ComovingIntegrationOn=0, HubbleParam=1.0, NumFilesPerSnapshot=len(counts))
        header.update(NumPart_ThisFile=np.int32([here, 2]), NumPart_Total=np.uint32([sum(counts), 2 * len(counts)]))
        file["PartType1/ParticleIDs"] = [1, 2]
        for name, values in datasets.items() if here else ():
            file.create_dataset(f"PartType0/{name}", data=values, **options)


def write_parts(counts=COUNTS, **options):
    whole, ends = gas(sum(counts)), np.cumsum([0, *counts])
    for part in range(len(counts)):
        own = {name: values[ends[part] : ends[part + 1]] for name, values in whole.items()}
        write(f"snap_004.{part}.hdf5", own, counts, **options)
    write("whole.hdf5", whole, [sum(counts)])


def write_virtual():
    """As SWIFT does."""
    with h5py.File("snap_004.hdf5", "w") as file, h5py.File("whole.hdf5") as whole:
        file.create_group("Header").attrs.update(whole["Header"].attrs, Virtual=1)
        file["Header"].attrs["NumPart_Total"] = [sum(COUNTS), 2 * len(COUNTS)]
        for dataset in whole["PartType0"].values():
            layout, start = h5py.VirtualLayout(dataset.shape, dataset.dtype), 0
            for part, count in enumerate(COUNTS):
                if count:
                    shape = (count, *dataset.shape[1:])
                    layout[start : start + count] = h5py.VirtualSource(f"snap_004.{part}.hdf5", dataset.name, shape)
                start += count
            file.create_virtual_dataset(dataset.name, layout)


@pytest.mark.parametrize("options", [{}, {"compression": "gzip", "shuffle": True}])
def test_any_part_and_the_virtual_file_give_the_whole(command, options):
    write_parts(**options)
    write_virtual()
    want = command(f"eos whole.hdf5 {OPTIONS}").stdout
    assert want.count("\n") == sum(COUNTS) + 1
    for name in ("snap_004.0.hdf5", "snap_004.2.hdf5", "snap_004.4.hdf5", "snap_004.hdf5"):
        done = command(f"eos {name} {OPTIONS}")
        assert done.stdout == want and "5 HDF5 files" in done.stderr


def test_the_parts_of_one_snapshot_count_once_in_a_series(command):
    write_parts()
    done = command(f"eos {OPTIONS} -o out/{{name}}.csv", *sorted(Path().glob("snap_004.*.hdf5")))
    assert [path.name for path in Path("out").iterdir()] == ["snap_004.0.csv"]
    assert done.stderr.count("it was read with snap_004.0.hdf5") == len(COUNTS) - 1


def test_merged_parts_are_whole_whatever_their_header_says(command):
    write_parts()
    with h5py.File("whole.hdf5", "a") as file:
        file["Header"].attrs["NumFilesPerSnapshot"] = 8
    assert len(command.table(f"eos whole.hdf5 {OPTIONS}")) == sum(COUNTS)


def replace(file, values):
    del file["PartType0/Density"]
    if values is not None:
        file["PartType0/Density"] = values


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda file: file["Header"].attrs.update(Time=0.6), "is of another snapshot"),
        (lambda file: file["Header"].attrs.update(NumPart_ThisFile=[2, 2]), "5701 particles of type 0"),
        (lambda file: replace(file, None), "it lacks 'PartType0/Density'"),
        (lambda file: replace(file, [1.0, 2.0]), "has 2 particles, and its header counts 1"),
        (lambda file: replace(file, np.float32([1])), "differs from that of the other parts"),
        (lambda file: file["PartType0/Density"].attrs.update(to_cgs=2.0), "differs from that of the other parts"),
    ],
)
def test_parts_that_disagree_are_an_error(command, damage, cause):
    write_parts()
    with h5py.File("snap_004.2.hdf5", "a") as file:
        damage(file)
    command.fails(f"eos snap_004.1.hdf5 {OPTIONS} -o out.h5", cause)


def test_a_missing_part_is_an_error_and_no_part_is_replaced(command):
    write_parts()
    write_virtual()
    command.fails(f"eos snap_004.1.hdf5 {OPTIONS} -o snap_004.4.hdf5", "is an input", code=2)
    Path("snap_004.2.hdf5").rename("lone.hdf5")
    command.fails(f"eos lone.hdf5 {OPTIONS}", "one of the 5 parts")
    for name in ("snap_004.1.hdf5", "snap_004.hdf5"):
        command.fails(f"eos {name} {OPTIONS}", "snap_004.2.hdf5 is missing")
