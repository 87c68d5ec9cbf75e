"""PyTorch's tensors, with autograd and torch.compile: on the CPU, and on the stand-in for a card."""

import json
import subprocess
import sys

import numpy as np
import pytest
import torch
import unyt
import xarray

import fermibose
from conftest import stellar
from fermibose._keywords import Running, Stellar, request_of
from fermibose._torch import operator
from stand_in import STREAM

CARBON = {"abar": 12, "zbar": 6}


def leaf(*values):
    return torch.tensor(values, dtype=torch.float64, requires_grad=True)


def speeds(density, energy):
    """Its arguments are of order 1."""
    cells = {"rho": 1e7 * density, "energy": 1e17 * energy, "c12": 0.5, "mass_fractions": {"o16": 0.5}}
    return fermibose.eos(**cells, coulomb=True, floor=1e4, fields=["sound_speed", "pressure"]).sound_speed / 1e8


def quarks(mass, mu, temperature):
    options = {"statistics": "fermi", "degeneracy": 12, "units": "nuclear", "pairs": True, "fit": "fine"}
    state = fermibose.gas(mass=100 * mass, mu=100 * mu, T=100 * temperature, fields="all", **options)
    return state.pressure / 100, state.scalar_density, state.entropy_density


@pytest.fixture(params=["cpu", "card"])
def place(request):
    return request.getfixturevalue("card") if request.param == "card" else None


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_tensors_give_tensors_with_numpys_values(place, dtype):
    density, temperature = stellar((5, 7), dtype)
    want = fermibose.eos(density=density.T, temperature=temperature[:, 0], **CARBON)
    got = fermibose.eos(
        density=torch.tensor(density).T, T=torch.tensor(temperature)[:, 0], abar=torch.tensor(12), zbar=6
    )
    assert (list(got), got.units, got.backend) == (list(want), want.units, "cuda" if place else "cpu")
    for name, tensor in got.items():
        np.testing.assert_allclose(tensor.numpy(), want[name], 3e-5 if dtype == "f4" else 1e-9, strict=True)
    assert got.pressure.stride() == (1, 7)
    bare = fermibose.eos(density=torch.tensor(density).T, T=torch.tensor(temperature)[:, 0], **CARBON)
    assert all(torch.equal(bare[name], got[name]) for name in got) and bare.backend == got.backend
    assert not place or (place.launches, place.stream, place.waits) == (2, STREAM, 0)


def test_other_inputs_beside_a_tensor():
    density = torch.tensor([1e6, 1e7])
    want = fermibose.eos(density=density.numpy(), temperature=1e9, **CARBON).pressure
    for temperature in (np.float32([1e9, 1e9]), 1e3 * unyt.Unit("MK"), np.float32(1e9), torch.tensor(10**9)):
        assert fermibose.eos(density=density, temperature=temperature, **CARBON).pressure.tolist() == want.tolist()
    assert fermibose.gas(particle="photon", T=torch.tensor(1e6)).pressure.shape == ()
    for coarse in (torch.bfloat16, torch.float32):
        energy = torch.tensor([fermibose.eos(density=1e9, temperature=1e4, c12=1).energy]).to(coarse)
        assert (
            fermibose.eos(density=1e9, energy=energy, c12=1, precision="f64", floor=1e3).status
            == fermibose.Status.FLOORED
        )
    for wrong, message in [
        (torch.tensor([True]), "real numbers"),
        (np.ma.masked_array([1e9], [False]), "masked"),
        (xarray.DataArray([1e9, 1e9]), "has labels"),
        (torch.ones(2, device="meta"), "density is an array on the host"),
    ]:
        with pytest.raises(TypeError, match=message):
            fermibose.eos(density=density, temperature=wrong, **CARBON)


def test_out_is_filled_and_autograd_knows(place):
    density, pressure, factor = leaf(1e6, 1e7), torch.ones(2, dtype=torch.float64), leaf(2, 3)
    product = (factor * pressure).sum()
    got = fermibose.eos(density=density.detach(), temperature=1e9, **CARBON, out={"pressure": pressure})
    assert got.pressure is pressure and pressure[1] == pytest.approx(1.010e24, 1e-3)
    with pytest.raises(RuntimeError, match="modified by an inplace operation"):
        product.backward()
    fermibose.eos(density=density, temperature=1e9, **CARBON, out={"pressure": pressure})
    assert torch.autograd.grad(pressure.sum(), density)[0].min() > 1e16


def test_first_and_second_derivatives_in_both_directions(place):
    bounds = {"eps": 1e-3, "atol": 1e-5, "rtol": 2e-3}
    for function, inputs in [(speeds, (leaf(0.5, 1), leaf(4))), (quarks, (leaf(0.05, 3), leaf(2), leaf(1.5, 0.7)))]:
        assert torch.autograd.gradcheck(function, inputs, check_forward_ad=True, **bounds)
        assert torch.autograd.gradgradcheck(function, inputs, check_fwd_over_rev=True, **bounds)
    assert not place or place.bytes_copied == 0


def test_a_scalar_mass_has_its_gradient():
    mass = torch.tensor(600.0, dtype=torch.float64, requires_grad=True)
    cells = {"particle": "neutron", "units": "nuclear", "mu": 700, "T": 10}
    (gradient,) = torch.autograd.grad(fermibose.gas(mass=mass, **cells).pressure, mass)
    assert gradient.item() == pytest.approx(-fermibose.gas(mass=600, fields="all", **cells).scalar_density)


def test_the_transformations_of_torch_func_agree():
    density, energy = leaf(0.5, 1).detach(), leaf(3, 4).detach()
    total = lambda energy: speeds(density, energy).sum()  # noqa: E731
    want = torch.autograd.functional.hessian(total, energy)
    assert want.diag().max() < -0.01
    for outer in (torch.func.jacfwd, torch.func.jacrev):
        for inner in (torch.func.jacfwd, torch.func.jacrev):
            torch.testing.assert_close(outer(inner(total))(energy), want)
    torch.testing.assert_close(torch.vmap(speeds, (None, 0))(density, energy), speeds(density, energy[:, None]))
    with pytest.raises(NotImplementedError, match="no third derivative of sound_speed"):
        torch.func.jacrev(torch.func.hessian(total))(energy)


@pytest.mark.filterwarnings("ignore::fermibose.BadCellWarning")
def test_a_masked_cell_adds_nothing_and_a_slope_may_be_beyond_float32():
    temperature = leaf(1e9)
    state = fermibose.eos(density=torch.tensor([1e7, -1]), temperature=temperature, c12=1)
    (gradient,) = torch.autograd.grad(torch.where(state.status == 0, state.energy, 0).sum(), temperature)
    assert gradient == pytest.approx(state.cv[0].item())

    mu = torch.tensor(1e-4, requires_grad=True)
    density = fermibose.gas(particle="electron", mu=mu, T=1e11).number_density
    want = fermibose.gas(particle="electron", mu=1e-4, T=1e11, fields="dn_dmu").dn_dmu
    assert want > 1e39 and torch.autograd.grad(1e-30 * density, mu)[0].item() == pytest.approx(1e-30 * want, 1e-5)


@pytest.mark.parametrize("backend", ["aot_eager", "inductor"])
def test_it_compiles_whole_with_its_gradient(place, backend):
    torch.compiler.reset()
    compiled = torch.compile(speeds, fullgraph=True, backend=backend)
    for inputs in ((leaf(0.5, 1), leaf(3, 4)), (leaf(0.5, 0.7, 1), leaf(3, 4, 5))):
        got, want = compiled(*inputs), speeds(*inputs)
        torch.testing.assert_close(
            (got, torch.autograd.grad(got.sum(), inputs)), (want, torch.autograd.grad(want.sum(), inputs))
        )
    assert not place or place.waits == 0


def test_numbers_may_change_between_compiled_calls_and_strict_raises_when_they_run():
    def state(density, temperature, floor):
        return fermibose.eos(density=density, temperature=temperature, floor=floor, strict=True, **CARBON)

    compiled = torch.compile(state, fullgraph=True, backend="aot_eager")
    for temperature, floor in [(1e8, 1e5), (2e8, 3e8), (5e8, 4e8)]:
        assert compiled(torch.tensor([1e7]), temperature, floor).temperature == max(temperature, floor)
    with pytest.raises(ValueError, match="density is below"):
        compiled(torch.tensor([1e-30]), 5e8, 4e8)


def test_the_operator_keeps_pytorchs_rules():
    request = request_of("eos", ["density", "temperature", "abar", "zbar"], Running(["pressure", "cv"]), Stellar())
    inputs = [torch.tensor([[1e6, 1e7]] * 3).T, *map(torch.tensor, (1e9, 12.0, 6.0))]
    state = [*inputs, torch.zeros((2, 3), dtype=torch.uint8), *inputs]
    call = operator.Call(request.as_text(), True)
    slopes = call._replace(field="cv", by_inputs=("density", "zbar"))
    for each, arrays in [
        (call, inputs),
        (slopes, state),
        (slopes._replace(by_inputs=("zbar",), variables=("abar",)), state),
    ]:
        torch.library.opcheck(operator.cells, (json.dumps(each), arrays))


def test_a_plain_call_does_not_import_the_compiler():
    call = "fermibose.eos(density=torch.ones(2), temperature=1e9, c12=1)"
    script = f"import sys, torch, fermibose; {call}; assert 'torch._dynamo' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)


def test_gradients_within_the_latent_heat_of_dense_ions():
    def frozen(density, entropy):
        state = fermibose.eos(density=1e5 * density, entropy=1e7 * entropy, **CARBON, dense_ions=True)
        return state.solid_fraction, state.temperature / 1e6

    inputs = leaf(1.0, 1.0, 1.0), leaf(2.0, 3.9, 8.0)
    assert 0 < frozen(*inputs)[0][1] < 1
    assert torch.autograd.gradcheck(frozen, inputs, eps=1e-5)
