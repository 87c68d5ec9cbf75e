"""fermibose.numba from compiled code."""

import doctest
import os
import pickle
import subprocess
import sys

import numba
import numpy as np
import pytest

import fermibose
import fermibose.numba


def test_a_parallel_loop_gives_the_numpy_results():
    eos = fermibose.numba.function("eos", ["energy", "rho", "zbar"], "temperature,gamma1", abar=12, coulomb=True)

    @numba.njit(parallel=True)
    def sweep(density, energy):
        results = np.empty((3, density.size))
        for cell in numba.prange(density.size):
            results[0, cell], results[1, cell], results[2, cell] = eos(energy[cell], density[cell], 6)
        return results

    density = np.geomspace(1e4, 1e8, 500)
    energy = fermibose.eos(density=density, temperature=2e9, abar=12, zbar=6).energy
    energy[7] = np.nan
    with pytest.warns(fermibose.BadCellWarning):
        want = fermibose.eos(density=density, energy=energy, abar=12, zbar=6, coulomb=True)
    assert np.array_equal(sweep(density, energy), [want.temperature, want.gamma1, want.status], equal_nan=True)


def test_gas_and_eval_take_their_options():
    options = {"particle": "neutron", "units": "nuclear", "pairs": True, "fit": "fine", "precision": np.float32}
    gas = fermibose.numba.function("gas", "number_density,temperature,mass", ["scalar_density"], **options)
    want = fermibose.gas(number_density=0.16, temperature=5, mass=600, fields="scalar_density", **options)
    assert gas(0.16, 5, np.float32(600)) == (want.scalar_density, 0)
    bosons = fermibose.numba.function("eval", "psi", "p", statistics="bose", t=0.5)
    assert bosons(-1.0) == (fermibose.eval(statistics="bose", psi=-1, t=0.5).p, 0)


def test_mistakes_are_named():
    with pytest.raises(ValueError, match="no field 'presure'"):
        fermibose.numba.function("eos", "density,temperature", "presure", abar=12, zbar=6)
    with pytest.raises(ValueError, match="no option 'colomb'"):
        fermibose.numba.function("eos", "density,temperature", "pressure", abar=12, zbar=6, colomb=True)
    with pytest.raises(numba.TypingError, match="one real number for each of: density, temperature"):
        fermibose.numba.function("eos", "density,temperature", "pressure", abar=12, zbar=6)(1.0)


def test_another_process_makes_its_own_evaluator():
    light = fermibose.numba.function("gas", "temperature", "pressure", particle="photon")
    script = "import pickle, sys; print(pickle.loads(sys.stdin.buffer.read())(1e6)[0])"
    done = subprocess.run([sys.executable, "-c", script], input=pickle.dumps(light), capture_output=True, check=True)
    assert float(done.stdout) == light(1e6)[0]


def test_the_example_in_its_help():
    failed, attempted = doctest.testmod(fermibose.numba)
    assert attempted and not failed


@pytest.mark.parametrize(
    ("inputs", "fields"),
    [("rho,T", ["pressure,energy"]), (["rho,T"], "pressure"), ("rho,T", "all"), ("rho,T", "cv cp"), ("rho,T", [])],
)
def test_no_name_stands_for_several(inputs, fields):
    with pytest.raises(ValueError, match="one name"):
        fermibose.numba.function("eos", inputs, fields, abar=12, zbar=6)


def test_it_works_with_the_compiler_switched_off():
    script = "import fermibose.numba as n; print(*n.function('eos', 'rho,T', 'cv,eta', abar=12, zbar=6)(1e7, 1e9))"
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, check=True)
    want = fermibose.eos(density=1e7, temperature=1e9, abar=12, zbar=6, fields="cv,eta")
    assert [float(word) for word in done.stdout.split()] == [want.cv, want.eta, 0]
