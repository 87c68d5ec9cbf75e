"""The C++ header's calls, the builds that it must meet, and the plain C and Fortran functions over it.

src/checks/header.rs judges its numbers.
"""

import io
import re

import numpy as np
import pytest

import fermibose
from conftest import ROOT, by_depth, shell

STRICT = "-Wall -Wextra -pedantic -Werror"
CELL_FIELDS = "density temperature pressure energy entropy cv gamma1 sound_speed eta dp_drho dp_dt de_drho"


@pytest.fixture
def run(tmp_path):
    return lambda line, code=0: shell(line, tmp_path, code, ROOT=str(ROOT), CPATH=f"{ROOT}/c:{ROOT}/c/cell")


def test_each_field_alone_is_that_of_the_whole_state(run, tmp_path):
    """In a hot cell, and in one whose pairs far outnumber the net electrons."""
    names = fermibose.eos(density=1, temperature=1e8, c12=1, fields="all").keys() - {"status"}
    chosen = ["n_positron", "de_dabar", "chemical_potential", "sound_speed"]
    alone = "eos_fields<Given::temperature, Field::{0}>(rho, 4e9, 12, 6).{0}"
    lines = [f'std::printf("%.17g %.17g\\n", {alone.format(name)}, whole.{name});' for name in chosen]
    (tmp_path / "main.cpp").write_text(f"""
        #include <fermibose.hpp>
        #include <cstdio>
        #include <initializer_list>
        using namespace fermibose;
        constexpr Field every = {" | ".join(f"Field::{name}" for name in names)};
        static_assert(sizeof(Fields<double, every>) == sizeof(State<double>));
        static_assert(sizeof(Fields<float, Field::cv>) == 8);
        int main() {{
            for (double rho : {{1e7, 1e-3}}) {{
                const auto whole = eos<Given::temperature>(rho, 4e9, 12, 6);
                {" ".join(lines)}
            }}
        }}
    """)
    alone, whole = np.loadtxt(io.StringIO(run(f"g++ -std=c++17 {STRICT} main.cpp && ./a.out").stdout)).T
    want = fermibose.eos(density=[1e7, 1e-3], temperature=4e9, c12=1, fields=chosen)
    assert alone.tolist() == whole.tolist() == pytest.approx(np.array([want[name] for name in chosen]).T.ravel(), 2e-6)


@pytest.mark.parametrize("compiler", by_depth(["g++"], ["g++", "clang++", "g++ -O3 -ffast-math"]))
def test_gas_and_eval_are_those_of_the_library(run, tmp_path, compiler):
    """src/checks/header.rs judges `eval`. test_cuda_arrays.py has `gas` over its whole range."""
    nuclear = {"units": "nuclear", "pairs": True}
    cases = [
        (
            "gas<GasGiven::number_density>(particles::electron, 1e30, 1e9)",
            {"particle": "electron", "n": 1e30, "T": 1e9},
        ),
        (
            "gas<GasGiven::chemical_potential>(particles::photon, 0.0f, 300, {false, Units::si})",
            {"particle": "photon", "T": 300, "units": "si"},
        ),
        (
            "gas<GasGiven::number_density>(Particle<Statistics::bose>{140, 3}, 0.3, 80, {true, Units::nuclear})",
            {"statistics": "bose", "mass": 140, "degeneracy": 3, "n": 0.3, "T": 80, **nuclear},
        ),
        (
            "gas_fields<GasGiven::chemical_potential, wanted>(particles::neutrino, -9.0, 2, {true, Units::nuclear})",
            {"particle": "neutrino", "mu": -9, "T": 2, **nuclear},
        ),
    ]
    fields = ["pressure", "number_density", "psi", "cv"]
    values = ", ".join(f"double(state.{name})" for name in fields)
    lines = [f'{{ const auto state = {call}; std::printf("%.9g %.9g %.9g %.9g\\n", {values}); }}' for call, _ in cases]
    (tmp_path / "main.cpp").write_text(f"""
        #include <fermibose.hpp>
        #include <cstdio>
        using namespace fermibose;
        constexpr GasField wanted = {" | ".join(f"GasField::{name}" for name in fields)};
        int main() {{
            {" ".join(lines)}
            const auto one = eval_fields<Statistics::fermi, EvalGiven::psi, EvalField::p | EvalField::f>(2.0, 0.5);
            const Particle<Statistics::fermi> unknown{{-1, 2}}, stateless{{1, 0}};
            std::printf("%.9g %.9g %d %d", one.p, one.f, gas<GasGiven::number_density>(unknown, 1.0, 1).status,
                        gas<GasGiven::number_density>(stateless, 1.0, 1).status);
        }}
    """)
    got = np.loadtxt(io.StringIO(run(f"{compiler} -std=c++17 {STRICT} main.cpp && ./a.out").stdout))
    want = [[fermibose.gas(**keywords, fields=name)[name] for name in fields] for _, keywords in cases]
    one = fermibose.eval(statistics="fermi", psi=2, t=0.5, fields=["p", "f"])
    np.testing.assert_allclose(got, [*want, [one.p, one.f, 1, 1]], 3e-6)


def test_to_read_a_field_that_was_not_named_does_not_compile(run, tmp_path):
    (tmp_path / "main.cpp").write_text("""
        #include <fermibose.hpp>
        using namespace fermibose;
        double cv = eos_fields<Given::temperature, Field::pressure>(1e7, 1e9, 12, 6).cv;
    """)
    assert "no member named" in run("g++ -std=c++17 -fsyntax-only main.cpp", code=1).stderr


def test_single_precision_constants_are_refused(run):
    done = run('g++ -std=c++17 -fsingle-precision-constant -fsyntax-only -x c++ "$ROOT/c/fermibose.hpp"', code=1)
    assert "needs double constants" in done.stderr


def test_it_runs_in_an_openmp_target_region_after_xlibs_macro(run):
    """scripts/check-cuda compiles the same for a device."""
    printed = run(
        f'g++ -std=c++17 {STRICT} -O1 -fopenmp -foffload=disable "$ROOT/tests/c/offload.cpp" && ./a.out'
    ).stdout
    assert float(printed) == pytest.approx(fermibose.eos(density=1e7, pressure=1.01e24, c12=1).temperature, rel=1e-5)


def test_the_plain_functions_from_c_and_from_fortran(run, tmp_path):
    """Neither program is linked with the C++ library."""
    run(f'g++ -std=c++17 {STRICT} -c "$ROOT/c/cell/fermibose_cell.cpp"')
    run(f'cc -std=c99 {STRICT} "$ROOT/tests/c/cell_modes.c" fermibose_cell.o -lm -o from_c')
    fortran = "gfortran -std=f2008 -Wall -Werror"
    run(f'{fortran} "$ROOT/c/cell/fermibose_cell.f90" "$ROOT/tests/c/cell_modes.f90" fermibose_cell.o -o from_fortran')
    fields = CELL_FIELDS.split()
    carbon = fermibose.eos(density=1e6, temperature=1e9, c12=1, coulomb=True, fields=fields)
    electrons = fermibose.eos(density=1e6, temperature=2e9, c12=1, radiation=False, ions=False, fields=fields)
    want = [[0, *(carbon[name] for name in fields)]] * 7
    want += [[7, *(electrons[name] for name in fields)], [1, *[np.nan] * len(fields)]]
    for program in ("./from_c", "./from_fortran"):
        np.testing.assert_allclose(np.loadtxt(io.StringIO(run(program).stdout)), want, rtol=2e-6)

    page = (ROOT / "docs/header.md").read_text()
    (tmp_path / "main.f90").write_text(re.search(r"```fortran\n(.*?)```", page, re.DOTALL)[1])
    printed = run(f"{fortran} main.f90 fermibose_cell.o && ./a.out").stdout
    assert float(printed.split()[0]) == pytest.approx(1.010e24, rel=1e-3)


def test_the_plain_functions_with_dense_ions(run, tmp_path):
    (tmp_path / "main.c").write_text(
        """#include <fermibose_cell.h>
        #include <stdio.h>
        int main(void) {
            fermibose_cell cell;
            const int status = fermibose_cell_from_entropy(1e5, 3.9e7, 12, 6, 0, NULL, &cell);
            printf("%d %.17g %.17g", status, cell.temperature, cell.solid_fraction);
        }"""
    )
    run(f'g++ -std=c++17 {STRICT} -DFERMIBOSE_DENSE_IONS -c "$ROOT/c/cell/fermibose_cell.cpp"')
    printed = run(f"cc -std=c99 {STRICT} main.c fermibose_cell.o -lm && ./a.out").stdout
    want = fermibose.eos(density=1e5, entropy=3.9e7, c12=1, dense_ions=True)
    assert 0 < want.solid_fraction < 1
    assert list(map(float, printed.split())) == pytest.approx([0, want.temperature, want.solid_fraction], rel=1e-6)
