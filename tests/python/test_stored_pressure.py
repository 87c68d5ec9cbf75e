"""A pressure that a file holds is compared with ours: a misread shows, and other physics does not alarm."""

import re
from pathlib import Path

import h5py
import numpy as np
import pytest
import yt

import fermibose
import plotfiles
from conftest import stellar

ALARM = "no ionisation or Coulomb force explains"
OTHER_MODEL = "these results are not those of that run"


def write_table(path, columns):
    np.savetxt(path, np.transpose(list(columns.values())), header=" ".join(columns))


def write_chunks(path, columns):
    with h5py.File(path, "w") as file:
        for name, values in columns.items():
            file.create_dataset(name, data=values, chunks=True, compression="gzip")


WRITERS = {
    "in.txt": write_table,
    "in.h5": write_chunks,
    "in.npz": lambda path, columns: np.savez(path, **columns),
    "packed.npz": lambda path, columns: np.savez_compressed(path, **columns),
}


def summary(command, density, temperature, pressure, options="--set c12=1", name="in.npz", code=0):
    WRITERS[name](name, {"dens": density, "temp": temperature, "pres": pressure})
    done = command(f"eos {name} {options} --threads 1 --fields cv", code=code)
    assert bool(done.stdout) == (code == 0)
    return done.stderr


@pytest.mark.parametrize("name", WRITERS)
@pytest.mark.parametrize("cells", [1, 3000, 140_000])
def test_each_stored_pressure_meets_its_own_cell(command, name, cells):
    density, temperature = stellar(cells)
    pressure = fermibose.eos(density=density, temperature=temperature, c12=1).pressure
    said = summary(command, density, temperature, pressure * 1.02, name=name)
    count = re.search(r"'pres' differs from ours by 2.0% \(the median of (\d+) cells", said)[1]
    assert int(count) <= 256 and "warning" not in said


@pytest.mark.parametrize(
    ("misread", "is_ten_times"),
    [
        ("density=1e-3", True),
        ("density=10", True),
        ("temperature=3", False),
        ("pressure=10", True),
        ("pressure=2", False),
    ],
)
def test_ten_times_off_stops_the_run(command, misread, is_ten_times):
    density, temperature = stellar(500)
    # Degenerate matter does not feel the temperature, nor radiation the density.
    keep = (density < 1e3) & (temperature < 1e7) if "temperature" in misread else density > 1e5
    cells = (
        density[keep],
        temperature[keep],
        fermibose.eos(density=density, temperature=temperature, c12=1).pressure[keep],
    )
    said = summary(command, *cells, f"--set c12=1 --scale {misread}", code=is_ten_times)
    assert (ALARM in said and "--map pressure=none" in said) if is_ten_times else OTHER_MODEL in said


def test_the_check_can_be_left_out(command):
    assert "stored pressure" not in summary(command, [1e3], [1e8], [1.0], "--set c12=1 --map pressure=none")
    assert "passed over: 'pres', since no cell" in summary(command, [1e3], [1e8], [0.0])
    Path("in.txt").write_text("rho,T,c12,P [torr]\n1e7,1e9,1,1e20\n")
    command.fails("eos in.txt", "'P [torr]' is in torr", "--scale pressure", "--map pressure=none")


def test_other_physics_is_no_warning(command):
    density, temperature = stellar(500)
    ours = fermibose.eos(density=density, temperature=temperature, c12=1, coulomb=True, fields="all")
    for pressure in (ours.pressure, ours.pressure - ours.pressure_radiation):
        assert "warning" not in summary(command, density, temperature, pressure)
    density, temperature = np.full(9, 1e-7), np.linspace(2e3, 1e4, 9)
    molecules = 8.314e7 * density * temperature / 2
    assert "warning" not in summary(command, density, temperature, molecules, "--set h1=1")


def test_there_is_no_check_where_it_would_mean_nothing(command):
    for options in ("--given pressure", "--set temperature=1e9", "--no-radiation"):
        assert "stored pressure" not in summary(command, [1e3], [1e8], [1e22], f"--set c12=1 {options}")
    Path("in.txt").write_text("dens temp pres\n1e3 1e8 ********\n")
    assert "stored pressure" not in command("eos in.txt --set c12=1").stderr


@pytest.mark.parametrize("factor", [1.02, 1e3])
def test_yt_logs_it(command, caplog, factor):
    def variables(density, temperature, *fractions):
        pressure = fermibose.eos(density=density, temperature=temperature, c12=1).pressure * factor
        return plotfiles.by_default_names(density, temperature, *fractions) | {"pressure": pressure}

    plotfiles.write("plt", variables=variables, code="Castro")
    if factor > 2:
        with pytest.raises(ValueError, match=ALARM):
            fermibose.add_yt_fields(yt.load("plt"))
    fermibose.add_yt_fields(yt.load("plt"), check_pressure=factor < 2)
    assert ("differs from ours by 2.0%" in caplog.text) == (factor < 2)


def test_yt_logs_it_for_particles(caplog):
    density, temperature = stellar(100)
    pressure = fermibose.eos(density=density, temperature=temperature, c12=1).pressure
    particles = {f"particle_position_{axis}": (np.linspace(0.1, 0.9, 100), "cm") for axis in "xyz"}
    particles |= {"particle_mass": (density, "g"), "smoothing_length": (np.full(100, 0.1), "cm")}
    particles |= {
        "density": (density, "g/cm**3"),
        "temperature": (temperature, "K"),
        "pressure": (pressure * 0.102, "Pa"),
    }
    fermibose.add_yt_fields(yt.load_particles(particles, bbox=np.array([[0.0, 1.0]] * 3)), c12=1)
    assert "differs from ours by 2.0%" in caplog.text


def test_the_user_can_name_the_pressure_to_check_against(command):
    pressure = fermibose.eos(density=1e7, temperature=1e9, c12=1).pressure
    Path("in.txt").write_text(f"1e7 1e9 {pressure * 0.102}\n")
    line = "eos in.txt --set c12=1 --map density=1 --map pressure=3 --scale pressure=10"
    assert "column 3 differs from ours by 2.0%" in command(f"{line} --map temperature=2").stderr
    assert "column 3 differs from ours by 2.0%" in command(f"{line} --set temperature=1e9").stderr
    assert command.table(line)["pressure"] == pytest.approx(pressure * 1.02)
    np.savez("in.npz", all=[[1e7, 1e9, pressure * 1.02]])
    maps = "--map density=all[0] --map temperature=all[1] --map pressure=all[2]"
    assert "differs from ours by 2.0%" in command(f"eos in.npz --set c12=1 {maps}").stderr


@pytest.mark.parametrize(
    ("name", "value", "options", "words"),
    [
        ("logPgas", "24", "", "passed over: 'logPgas'; to check our pressure against one, give --map pressure="),
        ("pres", "1e24", "--set temperature=1e8", "passed over: 'pres'"),
        ("pres", "1e24", "--no-ions", "passed over: 'pres', since this run leaves out"),
        ("pres", "****", "", "passed over: 'pres', since no cell"),
    ],
)
def test_no_pressure_is_passed_over_in_silence(command, name, value, options, words):
    Path("in.txt").write_text(f"rho,T,c12,{name}\n1e7,1e9,1,{value}\n")
    assert words in command(f"eos in.txt {options}").stderr


def test_a_difference_in_cool_cells_alone_is_put_down_to_ionisation(command):
    density, temperature = np.geomspace(1e-4, 1e3, 40), np.geomspace(1e4, 3e7, 40)
    ours = fermibose.eos(density=density, temperature=temperature, h1=1).pressure
    said = summary(command, density, temperature, np.where(temperature < 1e6, 1.5, 1) * ours, "--set h1=1")
    assert "only in 23 cells below 2e6 K, where matter is not fully ionised" in said and "warning" not in said
    assert OTHER_MODEL in summary(command, density, temperature, 1.5 * ours, "--set h1=1")
