"""What a column's name, unit and attributes say is acted on, and what they leave open stops the run."""

import math
import warnings
from pathlib import Path

import astropy.table
import h5py
import numpy as np
import pytest

import fermibose

RHO, T = 1e7, 1e9
CARBON = fermibose.eos(density=RHO, temperature=T, abar=12, zbar=6)
KB_PER_BARYON = 1.380649e-16 * 6.02214076e23
KEV = 1.602176634e-9 / 1.380649e-16


def run(command, columns, options=""):
    """The pressure of a table of one row, and the warnings."""
    Path("in.csv").write_text(",".join(columns) + "\n" + ",".join(repr(float(x)) for x in columns.values()) + "\n")
    done = command(f"eos in.csv --fields pressure {options}")
    return float(done.stdout.split()[1]), [line for line in done.stderr.splitlines() if line.startswith("warning")]


@pytest.mark.parametrize(
    ("columns", "options"),
    [
        ({"logRho": 7, "log10(T)": 9}, ""),
        ({"log(rho) [kg/m^3]": 10, "ln_temp": math.log(T)}, ""),
        ({"logRho [dex]": 7, "logT [-]": 9}, ""),
        ({"t": 500, "T9": 1, "rho_6": 10}, ""),
        ({"rho": RHO, "T9 [GK]": 1}, ""),
        ({"rho": RHO, "T9": 1}, "--map temperature=T9 --scale temperature=1e9"),
        ({"rho [kg/m^3]": 1e10, "T [keV]": T / KEV}, ""),
        ({"rho [kg/m^3]": 1e10, "T": T}, "--scale density=1e-3"),
        ({"log_gas": 7, "T": T}, "--map density=log_gas"),
        ({"a": 10, "b": math.log(T)}, "--map rho=a --log rho --scale rho=1e-3 --map T=b --ln T"),
        ({"logRho": 7, "T": T}, "--log density"),
        ({"rho": RHO, "s [kB/baryon]": CARBON.entropy / KB_PER_BARYON}, ""),
        ({"rho": RHO, "entr": CARBON.entropy}, ""),
        ({"logRho": 7, "logT": 9, "P/rho": 5, "T/T_c": 2}, ""),
        ({"rho_gas": RHO, "T_gas": T, "T_rad": 5}, ""),
        ({"rho": 5, "rho_cgs": RHO, "T_keV": T / KEV}, ""),
        ({"density_kg_m3": 1e10, "T/GK": 1}, ""),
        ({"rho/(kg/m^3)": 1e10, "log(T/MK)": 3}, ""),
        ({"dens[gcc]": RHO, "kT_MeV": T / KEV / 1e3}, "--map temperature=kT_MeV"),
        ({"rho [dex(kg / m3)]": 10, "T": T}, ""),
        ({"rho": RHO, "t": T}, ""),
    ],
)
def test_logarithms_multiples_and_units(command, columns, options):
    assert run(command, columns, f"--set c12=1 {options}") == (pytest.approx(CARBON.pressure, rel=1e-10), [])


@pytest.mark.parametrize(
    ("columns", "options", "sumy", "ye"),
    [
        ({"He4": 0.5, "X(He4)": 0.5, "C12": 0.5}, "", 0.5 / 4 + 0.5 / 12, 0.5),
        ({"h1": 0.004, "prot": 0.003, "X(p_nse)": 0.002, "he4": 0.991}, "", 0.009 + 0.991 / 4, 0.009 + 0.991 / 2),
        ({"p": 0.009, "he4": 0.991}, "", 0.009 + 0.991 / 4, 0.009 + 0.991 / 2),
        ({"n": 2, "p": 1.15e24, "he4": 1}, "", 1 / 4, 0.5),
        ({"n": 0.1, "p": 0.2, "d": 0.3, "t": 0.4}, "--map T=T", 0.3 + 0.3 / 2 + 0.4 / 3, 0.2 + 0.3 / 2 + 0.4 / 3),
        ({"al26": 0.25, "al26m": 0.25, "X_56Ni": 0.5, "C12/O16": 0.5}, "", 0.5 / 26 + 0.5 / 56, 0.5),
        ({"c12": 0.995, "X(ash)": 0.005}, "--ignore X(ash)", 1 / 12, 0.5),
        ({"c12": 0.5, "X": 3e8, "Fe": -7, "x_velocity": 0}, "--rest o16", 0.5 / 12 + 0.5 / 16, 0.5),
        ({"abar": 80, "zbar": 34, "ye": 0.3}, "--map ye=none", 1 / 80, 34 / 80),
        ({"fe54": 1, "ye": 0.44}, "", 1 / 54, 0.44),
        ({"fe54": 1, "abar": 50}, "", 1 / 50, 26 / 54),
        ({"ye": 0.44}, "--set ni56=1", 1 / 56, 0.44),
        ({"abar": 50, "ye": 0.44}, "--set he4=1", 1 / 4, 0.5),
        ({"abar": 80, "zbar": 34, "ye": 0.3}, "--map ye=ye", 1 / 80, 0.3),
        ({"abar": 55.8, "zbar": 26.0, "ye": 0.465, "v1": 3, "gamma1": 1.4}, "", 1 / 55.8, 26 / 55.8),
        ({"c12": 0.3}, "--rest o16", 0.3 / 12 + 0.7 / 16, 0.5),
    ],
)
def test_compositions(command, columns, options, sumy, ye):
    want = fermibose.eos(density=RHO, temperature=T, sumy=sumy, ye=ye).pressure
    assert run(command, {"rho": RHO, "T": T} | columns, options) == (pytest.approx(want, rel=1e-12), [])


@pytest.mark.parametrize(
    ("columns", "options", "words"),
    [
        ({"entr": 1.5, "c12": 1}, "", "kB per baryon"),
        ({"T": T, "X(ash)": 0.005, "X(c12)": 0.995}, "", "'X(ash)'"),
        ({"T": T, "flourine-17": 0.005, "c12": 0.995}, "", "'flourine-17'"),
        ({"T": T, "h1": 0.992, "Ne": 0.004, "Fe": 0.004}, "", "'Ne', 'Fe'. Give each that is one with --map"),
        ({"T": T, "H": 0.7, "He": 0.28}, "--rest o16", "'H', 'He'"),
        ({"T": T, "c12": 0.1, "X": 0.5, "Y(He4)": 0.3}, "--rest o16", "'X', 'Y(He4)'"),
        ({"T": T, "Xn": 0.3, "Xp": 0.2, "Xa": 0.1}, "--rest fe56", "'Xn', 'Xp', 'Xa'"),
        ({"T": T, "c12": 0.7, "N": 0.29, "P": 0.01}, "", "'N', 'P'"),
        ({"T": T, "c12": 1, "p": 0.008}, "", "'p' may be a mass fraction, but the others add up to 1 better"),
        ({"T": T, "abar": 80, "zbar": 34, "ye": 0.3}, "", "'ye' contradicts zbar/abar"),
        ({"t": 500, "eint": 3e17, "c12": 1}, "", "'t' may be the time: the file also has the energy"),
        ({"t": 50, "c12": 1}, "", "'t' may be the time: it goes below 100"),
        ({"T/T_c": 500, "c12": 1}, "--map temperature=T/T_c", "its name is that of a ratio"),
        ({"P_bar": 1e18, "c12": 1}, "--map pressure=P_bar", "its name ends with 'bar'"),
    ],
)
def test_a_doubt_stops_the_run(command, columns, options, words):
    columns = {"rho": RHO} | columns
    Path("in.csv").write_text(",".join(columns) + "\n" + ",".join(map(str, columns.values())) + "\n")
    command.fails(f"eos in.csv {options}", words)


def test_a_lone_letter_that_counts_or_rises_is_no_input(command):
    Path("in.txt").write_text("t rho\n1e3 1\n2e3 1\n")
    command.fails("eos in.txt --set c12=1", "'t' may be the time: it rises", "--map temperature=t")
    assert list(command.table("eos in.txt --set c12=1 --map temperature=t")["temperature"]) == [1e3, 2e3]
    Path("in.txt").write_text("n T\n1 1e8\n2 1e8\n")
    command.fails("gas in.txt --particle electron", "'n' may count the rows", "--map number_density=n")


def test_a_contradiction_far_down_a_file_leaves_no_output(command):
    ye = np.full(600_000, 0.5)
    ye[-1] = 0.3
    np.savez("in.npz", rho=ye * RHO, T=T, abar=12, zbar=6, ye=ye)
    command.fails("eos in.npz --threads 1 -o out.h5", "cell 599999 has 0.3000 against 0.5000")


def test_what_is_not_used_is_named(command):
    Path("in.txt").write_text("rho T c12 x y\n1e7 1e9 0.992 0.004 0.004\n")
    assert "passed over: the mass fractions 'c12'" in command("eos in.txt --set abar=12 --set zbar=6").stderr
    command.fails("eos in.txt --ignore z", "there is no 'z'")
    command.fails("eos --set rho=1 --set c12=1 --set T[keV]=500", "no input 'T[keV]'", code=2)


COMMENTS = {
    "units: SI": (1e-3, 1),
    "All quantities are in SI units.": (1e-3, 1),
    "rho in kg/m^3, T in keV": (1e-3, KEV),
    "column 1: density (kg m-3)\n# column 2: temperature [GK]": (1e-3, 1e9),
    "densities in units of 1e6 g/cm3": (1e6, 1),
    "temperature_unit = MK": (1, 1e6),
    "units: cgs": (1, 1),
    "Units: cm, g/cm^3, K": (1, 1),
    "radius in solar units, time in code units; mass [Msun]": (1, 1),
    "a central density of 2e9 g/cm3 at T = 1.5 MeV, with Si and S": (1, 1),
    "energy per decay in MeV\n# B_unit = 5\n# time_unit = Myr": (1, 1),
    "code units": None,
    "G = c = 1 (geometrized units)": None,
    "unit_density = 1e3": None,
    "length_unit = km": None,
    "rho in units of the nuclear density": None,
    "rho and P in SI": None,
    "electron temperature in keV": None,
    "density [cm^-3]": None,
    "rho in kg/m^3\n# rho in g/cm^3": None,
}


@pytest.mark.parametrize("comment", COMMENTS)
def test_units_in_a_comment(command, comment):
    of_density, of_temperature = COMMENTS[comment] or (1, 1)
    Path("in.txt").write_text(f"# {comment}\nrho T\n{RHO / of_density} {T / of_temperature}\n")
    line = "eos in.txt --set c12=1 --fields density,temperature"
    if COMMENTS[comment] is None:
        command.fails(line, "the file says", "--scale")
        line += " --scale density=1 --scale temperature=1"
    np.testing.assert_allclose(command.table(line).tolist(), [[RHO, T]], 1e-13)


def test_a_bad_density_is_not_blamed_on_the_fractions(command):
    [warning, question] = run(command, {"rho": -1, "T": T, "c12": 1})[1]
    assert "density=-1" in warning and "are the units right" in question


@pytest.mark.parametrize(
    ("options", "cause"),
    [("--rest density", "isotope"), ("--log pressure", "no use"), ("--log rho --ln rho", "twice")],
)
def test_wrong_usage(command, options, cause):
    command.fails(f"eos --set rho=1 --set T=1e8 --set c12=1 {options}", cause, code=2)


HDF5 = "eos in.h5 --set temperature=1e9 --set c12=1 --fields density"


@pytest.mark.parametrize(
    ("stored", "attributes", "want"),
    [
        (np.array([1e10]), {"Units": "kg/m^3"}, [RHO]),
        (np.array([1e10]), {"UNITS": np.bytes_("kg m-3")}, [RHO]),
        (np.array([2.0]), {"to_cgs": 5e6, "units": "code"}, [RHO]),
        (np.array([2.0]), {"unitSI": 5e9}, [RHO]),
        (np.int16([5, -99]), {"scale_factor": 1e6, "add_offset": 5e6, "_FillValue": np.int16(-99)}, [RHO, np.nan]),
        (np.float32([RHO, 0.1]), {"missing_value": 0.1}, [RHO, np.nan]),
    ],
)
def test_attributes(command, stored, attributes, want):
    with h5py.File("in.h5", "w") as file:
        file.create_dataset("density", data=stored).attrs.update(attributes)
    np.testing.assert_allclose(command.table(HDF5)["density"], want, 1e-13)


def test_what_cannot_be_read_is_named(command):
    bfloat16 = h5py.h5t.IEEE_F32LE.copy()
    bfloat16.set_fields(15, 7, 8, 0, 7)
    bfloat16.set_precision(16)
    bfloat16.set_size(2)
    Path("outside.bin").write_bytes(np.ones(4).tobytes())
    with h5py.File("in.h5", "w") as file:
        h5py.h5d.create(file.id, b"short", bfloat16, h5py.h5s.create_simple((4,)))
        file.create_dataset("outside", (4,), "f8", external=[("outside.bin", 0, 32)])
        packed = file.create_dataset("packed", (4,), "f8", compression=32015, allow_unknown_filter=True)
        packed.id.write_direct_chunk((0,), b"1234")
    for name, cause in [("short", "bfloat16"), ("outside", "external storage"), ("packed", "zstd")]:
        command.fails(f"{HDF5} --map density={name}", cause)
    with h5py.File("in.h5", "w") as file:
        file["prim"] = np.ones((1, 1, 2, 2, 2), "u1")
        file.attrs.update(DatasetNames=np.bytes_(["prim"]), VariableNames=np.bytes_(["rho"]), NumVariables=[1])
    command.fails(HDF5, "integer outputs")


def test_records_with_padding_and_other_fields(command):
    fields = [("id", "S3"), ("dens", ">f8"), ("place", "f4", (3,)), ("label", "U5"), ("flag", "?"), ("temp", "f4")]
    records = np.zeros(3, np.dtype(fields, align=True))
    records["dens"], records["temp"] = [1, 2, 3], [1e8, 2e8, 4e8]
    np.save("in.npy", records)
    table = command.table("eos in.npy --set c12=1 --fields density,temperature")
    assert table.tolist() == [(1, 1e8), (2, 2e8), (3, 4e8)]


def test_comoving_units_become_physical(command):
    with h5py.File("in.h5", "w") as file:
        file["gas/Density"], file["gas/Temperature"] = [2.0], [1e8]
        file["gas/Density"].attrs.update(to_cgs=10.0, a_scaling=-3, h_scaling=2)
    command.fails("eos in.h5 --set c12=1", "does not state its cosmology", "--scale density")
    with h5py.File("in.h5") as file, pytest.raises(ValueError, match="does not state its cosmology"):
        fermibose.eos(density=file["gas/Density"], temperature=T, c12=1)
    for is_comoving, want in [(1, 20 * 8 * 0.49), (0, 20 * 0.49)]:
        with h5py.File("in.h5", "a") as file:
            file.require_group("Header").attrs["Time"] = 0.5
            file.require_group("Parameters").attrs.update(ComovingIntegrationOn=is_comoving, HubbleParam=0.7)
        np.testing.assert_allclose(command.table("eos in.h5 --set c12=1")["density"], want, 1e-14)
        with h5py.File("in.h5") as file:
            np.testing.assert_allclose(fermibose.eos(density=file["gas/Density"], temperature=T, c12=1).density, want)


def write_dataset(values, root=(), **attributes):
    with h5py.File("in.h5", "w") as file:
        file.create_dataset("density", data=values).attrs.update(attributes)
        file.attrs.update(root)


NETCDF = {"_NCProperties": "version=2"}


@pytest.mark.parametrize(
    ("stored", "root", "attributes", "want"),
    [
        (np.int16([5, -32767]), NETCDF, {"scale_factor": 2e6}, [RHO, np.nan]),
        (np.float32([RHO, 9.96921e36]), NETCDF, {}, [RHO, np.nan]),
        (np.uint16([5, 65535]), NETCDF, {"_FillValue": np.uint16(5)}, [np.nan, 65535]),
        (np.uint16([5, 65535]), {}, {}, [5, 65535]),
        (np.int8([-56, -1]), {}, {"_Unsigned": "true", "_FillValue": np.int8(-1)}, [200, np.nan]),
        (np.int16([5, 9, 1]), {}, {"scale_factor": 2e6, "valid_range": np.int16([2, 8])}, [RHO, np.nan, np.nan]),
        (np.int16([5, 9]), {}, {"scale_factor": 2e6, "valid_max": 1.5e7}, [RHO, np.nan]),
        ([RHO, 1.0], {}, {"valid_min": 2.0}, [RHO, np.nan]),
        ([2.0], {}, {"unitSI": 5e9, "unitDimension": [-3.0, 1, 0, 0, 0, 0, 0]}, [RHO]),
    ],
)
def test_netcdf_and_openpmd(command, stored, root, attributes, want):
    write_dataset(stored, root, **attributes)
    np.testing.assert_allclose(command.table(HDF5)["density"], want, 1e-7)
    with h5py.File("in.h5") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore", fermibose.BadCellWarning)
        np.testing.assert_allclose(fermibose.eos(density=file["density"], temperature=T, c12=1).density, want, 1e-7)


@pytest.mark.parametrize(
    ("root", "attributes", "datasets", "words"),
    [
        ({"unit_density": 2.0}, {}, {}, "'unit_density' = 2"),
        ({}, {"CGSFactor": 2.0}, {}, "CGSFactor"),
        ({}, {}, {"UnitMass": 2.0}, "'UnitMass' = 2"),
        ({"units": "code"}, {}, {}, "'units' = code"),
        ({"units": "SI"}, {}, {}, None),
        ({}, {}, {"density_units": "kg/m^3"}, None),
    ],
)
def test_units_away_from_a_dataset(command, root, attributes, datasets, words):
    write_dataset([RHO * 1e3], root, **attributes)
    with h5py.File("in.h5", "a") as file:
        file.update(datasets)
    with h5py.File("in.h5") as file:
        if words:
            command.fails(HDF5, words)
            with pytest.raises(ValueError, match=words):
                fermibose.eos(density=file["density"], temperature=T, c12=1)
        else:
            assert fermibose.eos(density=file["density"], temperature=T, c12=1).density == pytest.approx(RHO)
    assert command.table(HDF5 + " --scale density=1e-3" * bool(words))["density"] == pytest.approx(RHO)


def test_a_name_and_an_attribute_must_agree(command):
    with h5py.File("in.h5", "w") as file:
        file.create_dataset("T_keV", data=[T / KEV]).attrs["units"] = "K"
    command.fails("eos in.h5 --set rho=1 --set c12=1", "it states both K and keV")


@pytest.mark.parametrize("kind", [astropy.table.Table, astropy.table.QTable])
def test_the_units_of_astropy_in_hdf5(command, kind):
    kind({"rho": [RHO * 1e3], "T": [1.0]}, units=["kg/m3", "GK"]).write("in.h5", path="star/zones", serialize_meta=True)
    np.testing.assert_allclose(command.table("eos in.h5 --set c12=1")["pressure"], CARBON.pressure, 1e-13)


def test_the_units_of_our_own_archive(command):
    gas = "gas --particle electron --fields number_density,temperature"
    command(f"{gas} --units si --set number_density=1e30 --set temperature=1e8 -o out.npz")
    assert command.table(f"{gas} out.npz")["number_density"] == pytest.approx(1e24)


def test_a_unit_of_another_dimension_rules_a_column_out(command):
    want = (pytest.approx(CARBON.pressure, rel=1e-10), [])
    assert run(command, {"t [s]": 3, "T [GK]": 1, "rho": RHO}, "--set c12=1") == want
    assert run(command, {"t [s]": 3, "e": CARBON.energy, "rho": RHO}, "--set c12=1") == want
    assert run(command, {"t [s]": T, "e": 1, "rho": RHO}, "--set c12=1 --scale temperature=1") == want
    write_dataset([RHO], unitSI=1.0, unitDimension=[-3.0, 0, 0, 0, 0, 0, 0])
    command.fails(HDF5, "'density' is in 1e0 m^-3")


def test_what_is_stored_per_volume(command):
    want = (pytest.approx(CARBON.pressure, rel=1e-10), [])
    assert run(command, {"rho": RHO, "e [J/m^3]": CARBON.energy * RHO / 10}, "--set c12=1 --per-volume e") == want
    assert run(command, {"rho": 2, "T": T, "c12": 2}, "--per-volume c12 --scale rho=5e6") == want
    assert run(command, {"rho [kg/m^3]": 1e10, "T": T, "c12 [g/cc]": RHO}, "--per-volume c12") == want
    Path("in.csv").write_text("P,T,c12\n1e24,1e9,1\n")
    assert (
        "density must be an input" in command("eos in.csv --given pressure,temperature --per-volume c12", code=2).stderr
    )


def test_inputs_from_two_groups(command):
    with h5py.File("in.h5", "w") as file:
        file.update({"old/density": [1.0], "new/temperature": [T], "new/X/c12": [1.0]})
    command.fails("eos in.h5", "'old/density' and 'new/temperature' are in different groups")
    assert command.table("eos in.h5 --map temperature=new/temperature")["density"] == 1
    with h5py.File("in.h5", "a") as file:
        file["new/rho"] = [RHO]
    command.fails("eos in.h5", "either of 'old/density' and 'new/rho'")
    assert "warning" not in command("eos in.h5 --map density=new/rho").stderr
