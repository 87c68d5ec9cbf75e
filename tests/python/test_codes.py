"""Each code's files are recognised, and read by its names and units: in the command and in yt."""

import math
from pathlib import Path

import h5py
import numpy as np
import pytest
import yt

import fermibose
import plotfiles
import snapshots

RHO, T = 1e7, 1e9
CARBON = fermibose.eos(density=RHO, temperature=T, c12=1)
KB_PER_BARYON = 1.380649e-16 * 6.02214076e23


def read(command, source, code, options=""):
    """The results of a run that names this code, and has no warning."""
    summary = command(f"eos {source} {options}").stderr
    assert f"({code}" in summary and "warning" not in summary, summary
    return command.table(f"eos {source} {options}")


def assert_is_carbon(table):
    np.testing.assert_allclose([table["density"][0], table["temperature"][0]], [RHO, T], 1e-8)


def as_castro(density, temperature, *_):
    energy = fermibose.eos(density=density, temperature=temperature, c12=0.25, o16=0.75).energy
    partial = {"rho_E": 2 * energy, "rho_e": energy, "rho_C12": 0.25, "rho_O16": 0.75, "rho_enuc": 1}
    return {"density": density, "Temp": temperature} | {name: density * value for name, value in partial.items()}


def as_maestroex(density, temperature, *_):
    enthalpy = fermibose.eos(density=density, temperature=temperature, c12=0.25, o16=0.75, fields="enthalpy").enthalpy
    return {
        "rho": density,
        "rhoh": density * enthalpy,
        "rhoX(C12)": density / 4,
        "rhoX(O16)": density * 0.75,
        "S": density,
    }


@pytest.mark.parametrize("code", ["Castro", None])
def test_castros_partial_densities(command, code):
    density = plotfiles.write("plt", variables=as_castro, code=code)
    table = read(command, "plt", "Castro")
    want = fermibose.eos(density=density, temperature=table["temperature"], c12=0.25, o16=0.75)
    np.testing.assert_allclose(table["pressure"], want.pressure, 1e-12)
    np.testing.assert_allclose(read(command, "plt", "Castro", "--given energy")["pressure"], want.pressure, 1e-8)
    helium = fermibose.eos(density=density, temperature=table["temperature"], he4=1)
    np.testing.assert_allclose(read(command, "plt", "Castro", "--set he4=1")["pressure"], helium.pressure, 1e-12)
    command.fails("eos plt --code none", "a composition")

    ds = yt.load("plt")
    for given in ("temperature", "energy"):
        fermibose.add_yt_fields(ds, given=given)
        got = np.concatenate([grid["fermibose", "pressure"].d.ravel("F") for grid in ds.index.grids])
        np.testing.assert_allclose(got, want.pressure, 1e-8)


def test_of_castros_two_energies_the_internal_is_taken(command):
    def variables(density, _, *fractions):
        energy = fermibose.eos(density=density, temperature=T, c12=1).energy
        return {"density": density, "eint_E": 2 * energy, "eint_e": energy, "X(C12)": fractions[0]}

    plotfiles.write("plt", variables=variables)
    np.testing.assert_allclose(read(command, "plt", "Castro")["temperature"], T, 1e-8)
    ds = yt.load("plt")
    fermibose.add_yt_fields(ds)
    np.testing.assert_allclose(ds.r["fermibose", "temperature"].d, T, 1e-8)


def test_yt_finds_the_temperature_and_the_sound_speed_of_a_castro_output(command):
    plotfiles.write("plt", variables=as_castro, code="Castro")
    command("eos plt --given energy --same-format -o out")
    # yt's containers do not keep their datasets alive.
    datasets = [yt.load("plt"), yt.load("out")]
    before, after = (dataset.all_data() for dataset in datasets)
    np.testing.assert_allclose(*(np.sort(cells["gas", "temperature"].to_value("K")) for cells in (after, before)), 1e-6)
    np.testing.assert_array_equal(after["gas", "sound_speed"].to_value("cm/s"), after["boxlib", "sound_speed"].d)
    assert "warning" not in command("eos out --set c12=0.25 --set o16=0.75").stderr


def test_the_coulomb_setting_of_castro(command):
    plotfiles.write("plt", code="Castro")
    with Path("plt/job_info").open("a") as file:
        file.write("[*] eos.use_eos_coulomb = 1\n")
    assert "the Coulomb correction is on, since the run had use_eos_coulomb = 1" in command("eos plt").stderr
    assert command("eos plt").stdout == command("eos plt --coulomb").stdout != command("eos plt --no-coulomb").stdout
    for options, setting in [({}, "--coulomb"), ({"coulomb": False}, "--no-coulomb")]:
        ds = yt.load("plt")
        fermibose.add_yt_fields(ds, **options)
        want = command.table(f"eos plt {setting}")["pressure"]
        assert np.isin(ds.r["fermibose", "pressure"].d.astype("f4"), want.astype("f4")).all()
    command("eos plt --no-coulomb --same-format -o out")
    assert "is off, since fermibose wrote the file" in command("eos out --set c12=1 --map pressure=none").stderr


def test_the_s_of_maestroex_is_no_entropy(command):
    plotfiles.write("plt", variables=as_maestroex, code="MAESTROeX")
    plotfiles.write("plain")
    want = command.table("eos plain")["temperature"]
    np.testing.assert_allclose(read(command, "plt", "MAESTROeX")["temperature"], want, 1e-6)
    command.fails("eos plt --given entropy", "no column for 'entropy'")


@pytest.mark.parametrize(
    ("unit", "parameters"), [(1, {}), (KB_PER_BARYON, {}), (KB_PER_BARYON, {"eos_file": "SFHo.h5"})]
)
def test_the_two_entropies_of_flash(command, unit, parameters):
    snapshots.write_flash("run_hdf5_chk_0001", dtype="f8")
    with h5py.File("run_hdf5_chk_0001", "a") as file:
        file["entr"] = fermibose.eos(density=file["dens"], temperature=T, c12=1).entropy / unit
        del file["unknown names"]
        file["unknown names"] = np.array([["dens"], ["c12 "], ["entr"]], "S4")
        file["string runtime parameters"] = snapshots.settings({"basenm": "run", **parameters}, "S80")
    ds = yt.load("run_hdf5_chk_0001")
    if unit != 1 and not parameters:
        command.fails("eos run_hdf5_chk_0001 --given entropy", "may be in kB per baryon", "--scale entropy")
        with pytest.raises(ValueError, match="may be in kB per baryon"):
            fermibose.add_yt_fields(ds, given="entropy")
        with h5py.File("run_hdf5_chk_0001") as file, pytest.raises(ValueError, match="may be in kB per baryon"):
            fermibose.eos(density=file["dens"], entropy=file["entr"], c12=1)
        return
    np.testing.assert_allclose(read(command, "run_hdf5_chk_0001", "FLASH", "--given entropy")["temperature"], T, 1e-8)
    fermibose.add_yt_fields(ds, given="entropy")
    np.testing.assert_allclose(ds.r["fermibose", "temperature"].d, T, 1e-8)


def test_the_tracers_of_flash(command):
    snapshots.write_flash("checkpoint")
    for name in ("tracers", "checkpoint"):
        with h5py.File(name, "a") as file:
            file["particle names"] = np.array([[name.ljust(24)] for name in ("c12", "dens", "tag", "temp")], "S24")
            file["tracer particles"] = [[1, RHO, 7, T]]
    assert_is_carbon(read(command, "tracers", "FLASH"))
    assert read(command, "checkpoint", "FLASH").size > 1
    assert (
        "temperature from 'tracer particles/temp'"
        in command("eos checkpoint --map", "dens=tracer particles/dens").stderr
    )


def test_a_name_that_yt_cannot_open(command):
    snapshots.write_flash("run")
    assert "yt cannot open out.h5" in command("eos run --same-format -o out.h5").stderr
    with pytest.raises(AttributeError):
        yt.load("out.h5")
    assert "warning" not in command("eos run --same-format -o out_hdf5_chk_0001").stderr


MASS, LENGTH, SPEED = 2e33, 1e9, 1e8
OF_GADGET = {"UnitMass_in_g": MASS, "UnitLength_in_cm": LENGTH, "UnitVelocity_in_cm_per_s": SPEED}
OF_GIZMO = {"UnitMass_In_CGS": MASS, "UnitLength_In_CGS": LENGTH, "UnitVelocity_In_CGS": SPEED}
OF_SWIFT = {
    "Unit mass in cgs (U_M)": MASS,
    "Unit length in cgs (U_L)": LENGTH,
    "Unit time in cgs (U_t)": LENGTH / SPEED,
}


@pytest.mark.parametrize(
    ("code", "header", "factor"),
    [
        ("GADGET", OF_GADGET | {"Time": 3.0, "Redshift": 0.0, "HubbleParam": 0.0}, 1),
        ("GADGET", OF_GADGET | {"Time": 0.5, "Redshift": 1.0, "HubbleParam": 0.7}, 8 * 0.49),
        ("GADGET", OF_GIZMO | {"Time": 0.5, "ComovingIntegrationOn": 1, "HubbleParam": 0.7}, 8),
        ("GADGET", OF_GIZMO | {"Time": 0.5, "ComovingIntegrationOn": 0}, 1),
        ("SWIFT", OF_SWIFT, 1),
    ],
)
def test_units_in_a_header(command, code, header, factor):
    unit = MASS / LENGTH**3 * factor
    with h5py.File("in.h5", "w") as file:
        file.create_group("Header").attrs.update(header)
        gas = {"Density": RHO / unit, "InternalEnergy": CARBON.energy / SPEED**2, "Entropy": 1.0}
        file.update({f"PartType0/{name}": [value] for name, value in gas.items()} | {"PartType4/Density": [1.0]})
        file["PartType0/Pressure"] = [CARBON.pressure / unit / SPEED**2]
    assert_is_carbon(read(command, "in.h5", code, "--set c12=1 --given energy"))
    with h5py.File("in.h5") as file:
        assert_is_carbon(
            fermibose.eos(density=file["PartType0/Density"], energy=file["PartType0/InternalEnergy"], c12=1)
        )
    command.fails("eos in.h5 --set c12=1 --given energy --code none --map rho=PartType0/Density", "says 'Header/Unit")


def test_the_factors_of_swift_and_a_header_with_no_units(command):
    with h5py.File("in.h5", "w") as file:
        for name, value in {"Densities": RHO, "Temperatures": T}.items():
            dataset = file.create_dataset(f"PartType0/{name}", data=[2.0])
            dataset.attrs["Conversion factor to physical CGS (including cosmological corrections)"] = [value / 2]
    assert_is_carbon(read(command, "in.h5", "SWIFT", "--set c12=1"))
    with h5py.File("in.h5", "w") as file:
        file.update({"PartType0/Density": [2.0], "PartType0/Temperature": [T]})
    command.fails("eos in.h5 --set c12=1", "does not state them; give --scale density")
    with h5py.File("in.h5") as file, pytest.raises(ValueError, match="does not state them"):
        fermibose.eos(density=file["PartType0/Density"], temperature=T, c12=1)
    assert_is_carbon(read(command, "in.h5", "GADGET", "--set c12=1 --scale density=5e6"))


ELEMENTS = {"x_mass_fraction_H": 0.7, "y_mass_fraction_He": 0.25, "z_mass_fraction_metals": 0.05}


@pytest.mark.parametrize(
    ("columns", "options", "want"),
    [
        (ELEMENTS, "", {"h1": 0.7, "he4": 0.25, "o16": 0.05}),
        (ELEMENTS, "--rest fe56", {"h1": 0.7, "he4": 0.25, "fe56": 0.05}),
        (ELEMENTS, "--set c12=1", {"c12": 1}),
        (ELEMENTS | {"he3": 0.01, "c12": 0.02}, "", {"h1": 0.7, "he4": 0.25, "c12": 0.02, "o16": 0.03}),
        (
            ELEMENTS | {"h1": 0.7, "he3": 0.05, "he4": 0.2, "c12": 0.05},
            "",
            {"h1": 0.7, "he3": 0.05, "he4": 0.2, "c12": 0.05},
        ),
        ({"log_x": math.log10(0.7), "y": 0.25}, "", {"h1": 0.7, "he4": 0.25, "o16": 0.05}),
    ],
)
def test_the_metals_of_mesa(command, columns, options, want):
    columns = {"zone": 1, "logRho": 3, "logT": 8} | columns
    lines = [[1, 2], ["model_number", "num_zones"], [4, 1], [], range(1, len(columns) + 1), columns, columns.values()]
    Path("profile.data").write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    pressure = fermibose.eos(density=1e3, temperature=1e8, **want).pressure
    np.testing.assert_allclose(read(command, "profile.data", "MESA", options)["pressure"], pressure, 1e-12)
    assert ("count as o16" in command(f"eos profile.data {options}").stderr) == (not options)


NUGRID = "# time T rho\n# YRS/SEC; T8K/T9K; CGS/LOG\n# FORMAT: '(10x,A3)'\nAGEUNIT = YRS\n"
SPLASH = "# dump.ascii, created by SPLASH\n# units:\n# 1.0 5.0 2.0\n#  [cm]  [g/cm^3]  [erg/g]\n#\n"
ENTROPY_IN_KB = CARBON.entropy / KB_PER_BARYON
TABLES = {
    "KEPLER": f"# VERSION 10104\ngrid  cell density  cell specific entropy\n1: {RHO} {ENTROPY_IN_KB}\n",
    "Phantom": f"[ Density ] [ E_int ]\n{RHO} {CARBON.energy}\n",
    "Phantom or SPLASH": f"{SPLASH}# x [cm]  density [g/cm^3]  u [erg/g]\n1.5 {RHO} {CARBON.energy}\n",
    "NuGrid": f"{NUGRID}TUNIT   = T9K\nRHOUNIT = CGS\nID = 0\n0.5 1.0 1e7\n",
    "NuGrid,": "AGEUNIT = SEC\nTUNIT   = T8K\nRHOUNIT = LOG\n0.5 10.0 7.0\n",
    "WinNet": "# time[s], T9[GK], density[g/cm^3], R[km], Ye\n0.0 1.0 1e7 20.0 0.5\n",
}


@pytest.mark.parametrize("code", TABLES)
def test_tables(command, code):
    Path("in.txt").write_text(TABLES[code])
    assert_is_carbon(read(command, "in.txt", code, "--set c12=1"))


def test_a_code_can_be_named_or_set_aside(command):
    Path("in.txt").write_text("0.0 1.0 1e7 20.0 0.5\n")
    assert_is_carbon(read(command, "in.txt", "WinNet", "--code WinNet --set abar=12"))
    command.fails("eos in.txt --code enzo", "none of maestroex, maestro, castro", code=2)
    Path("in.txt").write_text(f"x density u\n1.5 {RHO} {CARBON.energy}\n")
    command.fails("eos in.txt --set c12=1", "no column for any of")
    assert_is_carbon(read(command, "in.txt", "Phantom", "--code splash --set c12=1"))
    Path("in.txt").write_text(f"{SPLASH}# x density u\n1.5 {RHO} {CARBON.energy}\n")
    command.fails("eos in.txt --set c12=1", "the header gives it the factor 5.0")


def test_the_entropy_per_baryon_of_mesa_is_in_erg_per_kelvin(command):
    per_baryon = CARBON.entropy / 6.02214076e23
    Path("in.txt").write_text(f"logRho logS_per_baryon c12\n7 {math.log10(per_baryon)} 1\n")
    assert_is_carbon(read(command, "in.txt", "MESA", "--code mesa"))


def test_older_swift_is_in_the_units_of_the_snapshot_and_not_of_the_run(command):
    with h5py.File("in.h5", "w") as file:
        file.create_group("InternalCodeUnits").attrs.update({key: 2 * value for key, value in OF_SWIFT.items()})
        file.create_group("Units").attrs.update(OF_SWIFT)
        file["PartType0/Density"] = [RHO * LENGTH**3 / MASS]
        file["PartType0/InternalEnergy"] = [CARBON.energy / SPEED**2]
    assert_is_carbon(read(command, "in.h5", "SWIFT", "--set c12=1"))


def as_splash_writes(labels, separator):
    """Each label has 23 characters, which some fill."""
    header = separator.join(f"{label:23}" for label in labels) + f"{separator}itype"
    row = separator.join(f"{value:23.15E}" for value in (-0.5, 1e-3, 2e-3, RHO, CARBON.energy)) + f"{separator}1"
    return f"{header}\n{row}\n" if separator == "," else f"# star.ascii, created by SPLASH\n#\n# {header}\n{row}\n"


@pytest.mark.parametrize("separator", [" ", ","])
def test_the_two_tables_of_splash(command, separator):
    labels = ["x [R_{Sun}]", "particle mass [M_{Sun}]", "h [R_{Sun}]", "density [g/cm^3]", "u [erg/g]"]
    Path("in.txt").write_text(as_splash_writes(labels, separator))
    assert_is_carbon(read(command, "in.txt", "Phantom", "--set c12=1"))
    Path("in.txt").write_text(as_splash_writes([label.split(" [")[0] for label in labels], separator))
    command.fails("eos in.txt --set c12=1", "SPLASH writes code units", "--scale density=FACTOR --scale energy=FACTOR")


def test_the_units_of_gamer(command):
    members = [("Opt__Unit", "i4"), ("Unit_L", "f8"), ("Unit_M", "f8"), ("Unit_T", "f8")]
    with h5py.File("in.h5", "w") as file:
        pressure = CARBON.pressure / (MASS / LENGTH / 10**2)
        file.update({"GridData/Dens": [RHO * LENGTH**3 / MASS], "GridData/Temp": [T], "GridData/Pres": [pressure]})
        file["Info/InputPara"] = np.array((1, LENGTH, MASS, 10), members)
    assert_is_carbon(read(command, "in.h5", "GAMER", "--set c12=1"))
    assert_is_carbon(read(command, "in.h5", "GAMER", "--set c12=1 --given pressure"))
    with h5py.File("in.h5", "a") as file:
        file["Info/InputPara"][()] = np.array((0, 1, 1, 1), members)
    command.fails("eos in.h5 --set c12=1", "GAMER writes code units")


def test_the_energy_of_athenak_is_per_volume(command):
    with h5py.File("run.athdf", "w") as file:
        file["uov"] = np.reshape([RHO / 1e3, CARBON.energy * RHO / 1e21], (2, 1, 1, 1, 1))
        file.attrs.update(DatasetNames=np.bytes_(["uov"]), VariableNames=np.bytes_(["dens", "eint"]), NumVariables=[2])
    assert_is_carbon(read(command, "run.athdf", "Athena", "--set c12=1 --scale density=1e3 --scale energy=1e21"))
