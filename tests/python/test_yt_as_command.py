"""yt's fields are what the command gives on the same file, for every code that both can open."""

import h5py
import numpy as np
import pytest
import yt

import fermibose
import plotfiles
import snapshots
from test_codes import LENGTH, MASS, OF_GADGET, OF_GIZMO, OF_SWIFT, SPEED, as_castro, as_maestroex

COUNT = 80
RANDOM = np.random.default_rng(0)
DENSITY = 10 ** RANDOM.uniform(5, 8, COUNT)
STATE = fermibose.eos(density=DENSITY, temperature=10 ** RANDOM.uniform(8.5, 9.5, COUNT), c12=1)
DENSITY_UNIT = MASS / LENGTH**3
HEADER = {
    "NumPart_ThisFile": [COUNT, 0, 0, 0, 0, 0],
    "NumPart_Total": [COUNT, 0, 0, 0, 0, 0],
    "MassTable": np.zeros(6),
    "NumFilesPerSnapshot": 1,
    "BoxSize": 1.0,
    "Time": 3.0,
    "Redshift": 0.0,
    "Omega0": 0.0,
    "OmegaLambda": 0.0,
    "HubbleParam": 1.0,
}
COSMOLOGY = {"Time": 0.5, "Redshift": 1.0, "Omega0": 0.3, "OmegaLambda": 0.7, "HubbleParam": 0.7}
# What makes the density physical in that cosmology.
COMOVING = 0.7**2 / 0.5**3


def write_particles(groups, density_unit=DENSITY_UNIT, names=("Density", "InternalEnergy", "SmoothingLength")):
    with h5py.File("in.hdf5", "w") as file:
        for name, attributes in groups.items():
            file.create_group(name).attrs.update(attributes)
        gas = dict(zip(names, [DENSITY / density_unit, STATE.energy / SPEED**2, np.full(COUNT, 0.2)], strict=True))
        gas |= {"Coordinates": RANDOM.random((COUNT, 3)), "Masses": np.ones(COUNT), "ParticleIDs": np.arange(COUNT)}
        file.create_group("PartType0").update(gas | {"Velocities": np.zeros((COUNT, 3))})
    return "in.hdf5"


def write_arepo_with_factors():
    write_particles({"Header": HEADER | COSMOLOGY, "Config": {"VORONOI": ""}}, DENSITY_UNIT * COMOVING)
    with h5py.File("in.hdf5", "a") as file:
        file["Header"].attrs["ComovingIntegrationOn"] = 1
        file["PartType0/Density"].attrs.update(to_cgs=DENSITY_UNIT, a_scaling=-3, h_scaling=2)
        file["PartType0/InternalEnergy"].attrs.update(to_cgs=SPEED**2)
    return "in.hdf5"


def write_swift():
    header = HEADER | {"Code": np.bytes_("SWIFT"), "BoxSize": np.ones(3), "Dimension": 3}
    units = OF_SWIFT | {"Unit temperature in cgs (U_T)": 1.0}
    groups = {"Header": header, "Units": units, "Policy": {"cosmological integration": 0}}
    groups |= {"Parameters": {"InitialConditions:periodic": 1}, "HydroScheme": {}, "SubgridScheme": {}}
    return write_particles(groups, names=("Densities", "InternalEnergies", "SmoothingLengths"))


PARTICLES = {
    "GADGET": lambda: write_particles({"Header": HEADER, "Parameters": OF_GADGET}),
    "GADGET in a cosmology": lambda: write_particles(
        {"Header": HEADER | COSMOLOGY | OF_GADGET}, DENSITY_UNIT * COMOVING
    ),
    "GIZMO": lambda: write_particles({"Header": HEADER | OF_GIZMO | {"GIZMO_version": 2022}}),
    "AREPO": lambda: write_particles({"Header": HEADER | OF_GADGET, "Config": {"VORONOI": ""}}),
    "AREPO with a factor for each dataset": write_arepo_with_factors,
    "SWIFT": write_swift,
}


def write_plotfile(**options):
    plotfiles.write("plt", **options)
    return "plt"


MESHES = {
    "Castro": lambda: write_plotfile(variables=as_castro, code="Castro"),
    "MAESTROeX": lambda: write_plotfile(variables=as_maestroex, code="MAESTROeX"),
    "FLASH": lambda: snapshots.write_flash("run_hdf5_chk_0001", dtype="f8") or "run_hdf5_chk_0001",
    "Athena++": lambda: snapshots.write_athena("run.athdf", dtype="f8") or "run.athdf",
}


def assert_same_cells(ours, commands):
    for field in ("density", "temperature", "pressure"):
        np.testing.assert_allclose(np.sort(ours(field)), np.sort(commands[field]), 1e-9, strict=True)


@pytest.mark.parametrize("code", PARTICLES)
def test_particles(command, code):
    path = PARTICLES[code]()
    ds = yt.load(path)
    fermibose.add_yt_fields(ds, c12=1)
    assert_same_cells(lambda field: ds.r["fermibose", field].d, command.table(f"eos {path} --set c12=1"))
    assert_same_cells(lambda field: ds.r["fermibose", field].d, STATE)


@pytest.mark.parametrize("code", MESHES)
def test_meshes(command, code):
    path = MESHES[code]()
    is_athena = code == "Athena++"
    ds = yt.load(path, units_override=snapshots.UNITS_OF_CGS) if is_athena else yt.load(path)
    fermibose.add_yt_fields(ds, check_pressure=not is_athena)
    want = command.table(f"eos {path} {snapshots.ATHENA_IN_CGS if is_athena else ''}")
    assert_same_cells(
        lambda field: np.concatenate([grid["fermibose", field].d.ravel() for grid in ds.index.grids]), want
    )


def test_a_snapshot_with_no_units_needs_them_from_the_user(command):
    path = write_particles({"Header": HEADER})
    ds = yt.load(path, unit_base=dict(OF_GADGET))
    fermibose.add_yt_fields(ds, c12=1)
    assert_same_cells(lambda field: ds.r["fermibose", field].d, STATE)
    with pytest.raises(ValueError, match=r"does not state them; give yt\.load a unit_base"):
        fermibose.add_yt_fields(yt.load(path), c12=1)
