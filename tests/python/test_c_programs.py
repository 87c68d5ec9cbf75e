"""Programs in C, C++ and Fortran, built from the installed library."""

import io
import platform
import re

import numpy as np
import pytest

import fermibose
from conftest import ROOT, shell

FLAGS = "$(pkg-config --cflags --libs fermibose)"
STRICT = "-Wall -Wextra -pedantic -Werror"
CARBON = "--set abar=12 --set zbar=6"


@pytest.fixture
def run(prefix, tmp_path):
    variables = {"PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig", "CMAKE_PREFIX_PATH": str(prefix), "ROOT": str(ROOT)}
    return lambda line, code=0: shell(line, tmp_path, code, **variables)


def assert_matches_command(command, printed, options, fields):
    """The table that a program printed is the command's input too."""
    got = np.genfromtxt(io.StringIO(printed), names=True)
    want = command.table(f"eos - {CARBON} {options} --fields {fields}", input=printed)
    assert len(got) > 20
    for field in fields.split(","):
        assert got[field].tolist() == want[field].tolist() and np.isfinite(got[field]).all()
    return got


def test_the_c_example_matches_the_command_and_is_clean_under_valgrind(run, command):
    run(f'cc -std=c99 {STRICT} "$ROOT/examples/c/profile.c" {FLAGS} -o profile')
    printed = run("./profile").stdout
    assert_matches_command(command, printed, "--coulomb", "pressure,sound_speed,status")
    assert "ERROR SUMMARY: 0 errors" in run("valgrind --leak-check=full --error-exitcode=9 ./profile").stderr


def test_the_cpp_example_matches_the_command(run, command):
    run(f'CXXFLAGS="{STRICT}" cmake -S "$ROOT/examples/cpp" -B build && cmake --build build')
    printed = run("build/adiabat").stdout
    assert_matches_command(command, printed, "--coulomb --given pressure,entropy", "density,temperature")


def test_the_shock_tube_matches_the_command_on_any_number_of_threads(run, command):
    flags = "-O2 -std=f2018 -Wall -Werror -ffpe-trap=invalid,zero,overflow"
    run(f'FFLAGS="{flags}" cmake -S "$ROOT/examples/fortran" -B build && cmake --build build')
    printed = run("OMP_NUM_THREADS=4 OMP_STACKSIZE=512K build/shock_tube").stdout
    assert printed == run("OMP_NUM_THREADS=1 build/shock_tube").stdout
    tube = assert_matches_command(command, printed, "--given energy --floor 1e5", "pressure,sound_speed,temperature")
    assert tube["density"].mean() == pytest.approx(5.5e6, rel=1e-9)

    # Rankine and Hugoniot's condition joins the gas behind the shock to that ahead of it.
    shock = np.argmin(np.diff(np.log(tube["pressure"])))
    behind, ahead = tube[shock - 12], tube[-1]
    jump = (behind["pressure"] - ahead["pressure"]) * (1 / ahead["density"] - 1 / behind["density"])
    assert behind["pressure"] > 5 * ahead["pressure"] and behind["velocity"] ** 2 == pytest.approx(jump, rel=0.02)


@pytest.mark.parametrize("flags", ["-O2", "-O0 -fcheck=bounds,pointer"])
def test_fortran_arrays_of_every_kind(run, flags):
    module = "$(pkg-config --variable=fortran_source fermibose)"
    run(f'gfortran -std=f2018 -Wall -Werror {flags} {module} "$ROOT/tests/c/arrays.f90" {FLAGS} -o arrays')
    done = run("./arrays", code=1)
    assert [line[:2] for line in done.stdout.splitlines()] == ["ok"] * 23, done.stdout
    assert "fermibose: there is no problem 'plasma'" in done.stderr


def test_fortran_2003_calls_the_c_functions(run):
    run(f'gfortran -std=f2003 -Wall -Werror "$ROOT/examples/fortran/without_the_module.f90" {FLAGS} -o rows')
    pressures = [float(line.split()[0]) for line in run("./rows").stdout.splitlines()]
    assert pressures == pytest.approx([1.010e24, 4.946e26], rel=1e-3)


def test_the_static_library_under_a_callers_traps_and_rounding(run, tmp_path):
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.16)
        project(modes C)
        find_package(fermibose REQUIRED)
        add_executable(modes "{ROOT}/tests/c/float_modes.c")
        target_link_libraries(modes PRIVATE fermibose::static)
    """)
    run("cmake -B build && cmake --build build")
    assert "libfermibose" not in run("ldd build/modes").stdout
    assert run("build/modes").stdout == "failed 0, same 1, mode kept 1\n"


def test_static_linking_through_pkg_config(run):
    run('cc -static "$ROOT/tests/c/float_modes.c" $(pkg-config --static --cflags --libs fermibose) -o modes')
    assert run("./modes").stdout == "failed 0, same 1, mode kept 1\n"


def test_every_mode_fits_the_stack_of_the_manual_on_every_instruction_set(run):
    run(f'cc -std=c99 {STRICT} "$ROOT/tests/c/every_mode.c" {FLAGS} -pthread -lm -o modes')
    cases = run("./modes").stdout
    assert min(map(int, re.findall(r"(\d+) good", cases))) > 1000
    if platform.machine() == "x86_64":
        assert run("FERMIBOSE_CPU=avx2 ./modes").stdout == cases
        assert run("FERMIBOSE_CPU=sse2 ./modes").stdout.count("\n") == cases.count("\n")
    assert "FERMIBOSE_CPU is 'mmx'" in run("FERMIBOSE_CPU=mmx ./modes", code=1).stderr


@pytest.mark.parametrize(("language", "file"), [("c", "main.c"), ("fortran", "main.f90")])
def test_the_programs_of_the_manual(run, tmp_path, language, file):
    page = (ROOT / "docs/c.md").read_text()
    (tmp_path / file).write_text(re.search(rf"```{language}\n(.*?)```", page, re.DOTALL)[1])
    run(re.search(rf"^\w+ .*{file}.*", page, re.MULTILINE)[0])
    assert float(run("./a.out").stdout.split()[0]) == pytest.approx(1.010e24, rel=1e-3)


def test_the_installed_header_runs_the_programs_of_its_manual(run, tmp_path):
    page = (ROOT / "docs/header.md").read_text()
    nucleons = fermibose.gas(statistics="fermi", mass=600, degeneracy=4, n=0.16, T=10, units="nuclear", pairs=True)
    programs = re.findall(r"```cpp\n(.*?)```", page, re.DOTALL)
    for program, pressure in zip(programs, (1.010e24, nucleons.pressure), strict=True):
        (tmp_path / "main.cpp").write_text(program)
        run(f"c++ -std=c++17 {STRICT} $(pkg-config --cflags fermibose) main.cpp")
        assert float(run("./a.out").stdout.split()[0]) == pytest.approx(pressure, rel=1e-3)


def test_wrong_usage_of_the_installer(run, tmp_path):
    for arguments in ("", "--help", "one two", "--gpu", "''"):
        assert "usage" in run(f'"$ROOT/scripts/install-c" {arguments}', code=2).stderr
    assert list(tmp_path.iterdir()) == []
