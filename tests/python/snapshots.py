"""Writes small FLASH and Athena++ snapshots on three levels."""

import itertools

import h5py
import numpy as np

from conftest import stellar

CELLS = (4, 6, 2)


def tree(axes):
    """Each block's level, its place among those of its level, and whether it is a leaf. The first child is refined."""
    places = [place[::-1] for place in itertools.product((0, 1), repeat=axes)]
    return [
        (0, (0,) * axes, False),
        *((1, place, any(place)) for place in places),
        *((2, place, True) for place in places),
    ]


# The options that say that the units of `write_athena` are cgs, and that its pressure is made up.
ATHENA_IN_CGS = "--scale density=1 --scale temperature=1 --map pressure=none"
UNITS_OF_CGS = {"length_unit": (1, "cm"), "time_unit": (1, "s"), "mass_unit": (1, "g"), "temperature_unit": (1, "K")}


def variables(blocks, axes, dtype):
    return stellar((len(blocks), *(CELLS[axis] if axis < axes else 1 for axis in (2, 1, 0))), dtype)


def ends(blocks, axes):
    """In a domain of 8 each way."""
    sides = np.array([[(*place, 0, 0)[:3], np.add((*place, 0, 0)[:3], 1)] for _, place, _ in blocks], float)
    sides[:, :, :axes] *= np.array([8 / 2**level for level, _, _ in blocks])[:, None, None]
    return sides.transpose(0, 2, 1)


def settings(values, dtype):
    return np.array([(name.ljust(80), value) for name, value in values.items()], [("name", "S80"), ("value", dtype)])


def write_flash(path, axes=3, dtype="f4"):
    blocks = tree(axes)
    density, temperature = variables(blocks, axes, dtype)
    box, children = ends(blocks, axes), 2**axes
    family = np.full((len(blocks), 2 * axes + 1 + children), -1, "i4")
    family[0, -children:], family[1, -children:] = np.arange(2, 2 + 2 * children).reshape(2, -1)
    sizes = dict(zip(("nxb", "nyb", "nzb"), density.shape[:0:-1], strict=True))
    with h5py.File(path, "w") as file:
        file.update({"dens": density, "temp": temperature, "c12 ": np.ones_like(density)})
        file["unknown names"] = np.array([["dens"], ["temp"], ["c12 "]], "S4")
        file.update({"bounding box": box, "coordinates": box.mean(2), "block size": np.ptp(box, axis=2), "gid": family})
        file["refine level"] = np.array([level + 1 for level, _, _ in blocks], "i4")
        file["node type"] = np.array([1 if is_leaf else 2 for _, _, is_leaf in blocks], "i4")
        file["sim info"] = np.array([(9, b"setup")], [("file format version", "i4"), ("setup call", "S400")])
        file["integer scalars"] = settings({**sizes, "dimensionality": axes, "globalnumblocks": len(blocks)}, "i4")
        file["real scalars"] = settings({"time": 0.5}, "f8")
        file["string scalars"] = settings({"geometry": "cartesian"}, "S80")
        whole = {"lrefine_min": 1, "nblockx": 1, "nblocky": 1, "nblockz": 1}
        file["integer runtime parameters"] = settings(whole, "i4")
        domain = {
            f"{axis}{end}": box[0, index, side]
            for index, axis in enumerate("xyz")
            for side, end in ((0, "min"), (1, "max"))
        }
        file["real runtime parameters"] = settings({**domain, "gamma": 1.4}, "f8")


def write_athena(path, axes=3, dtype="f4"):
    blocks = [block for block in tree(axes) if block[2]]
    density, temperature = variables(blocks, axes, dtype)
    box, sizes = ends(blocks, axes), np.array(density.shape[:0:-1], ">i4")
    with h5py.File(path, "w") as file:
        file["prim"], file["uov"] = [density, density * temperature * 1e8], [temperature, np.ones_like(density)]
        file["Levels"] = np.array([level - 1 for level, _, _ in blocks], ">i4")
        file["LogicalLocations"] = np.array([(*place, 0, 0)[:3] for _, place, _ in blocks], ">i8")
        for axis in range(3):
            faces = file[f"x{axis + 1}f"] = np.linspace(*box[:, axis].T, sizes[axis] + 1, axis=1)
            file[f"x{axis + 1}v"] = (faces[:, 1:] + faces[:, :-1]) / 2
            file.attrs[f"RootGridX{axis + 1}"] = np.array([0, box[:, axis].max(), 1], "f4")
        file.attrs.update(
            DatasetNames=np.array(["prim", "uov"], "S21"),
            NumVariables=np.array([2, 2], ">i4"),
            VariableNames=np.array(["rho", "press", "T", "c12"], "S21"),
            Coordinates=np.bytes_("cartesian"),
            MaxLevel=np.int32(1),
            MeshBlockSize=sizes,
            NumMeshBlocks=np.int32(len(blocks)),
            RootGridSize=np.where(sizes > 1, 2 * sizes, 1).astype(">i4"),
            Time=np.float32(0.5),
        )


def write_parthenon(path, axis=1, **components):
    """One dataset with these components along this axis, after one that has none."""
    with h5py.File(path, "w") as file:
        file["prim"] = np.stack(list(components.values()), axis)
        file["dye"] = np.zeros_like(next(iter(components.values())))
        lists = {"OutputDatasetNames": ["dye", "prim"], "ComponentNames": ["dye", *components]}
        file.create_group("Info").attrs.update(lists, NumComponents=np.uint64([1, len(components)]))
