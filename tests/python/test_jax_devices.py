"""fermibose.jax computes where the arrays are: on a card, and shard by shard."""

import os
import subprocess
import sys

import jax
import jax.numpy as jnp
import numpy as np
import pytest

import fermibose
import fermibose.jax
from conftest import by_depth
from fermibose import _native
from stand_in import STREAM

jax.config.update("jax_enable_x64", True)

DENSITY = np.geomspace(1e5, 1e8, 6)


def heated(density, energy, **options):
    """It has a search, a scan and a vmap."""

    def step(energy, _):
        state = fermibose.jax.eos(density=density, energy=energy, c12=1, fields="pressure", **options)
        return energy + 0.01 * state.pressure / density, None

    return jax.vmap(lambda factor: jax.lax.scan(step, energy * factor, length=2)[0])(jnp.array([1.0, 1.1])).sum()


def cells():
    return DENSITY, fermibose.eos(density=DENSITY, temperature=1e9, c12=1).energy


def test_a_program_for_cuda_has_no_way_to_the_host():
    def text_for(platform, **options):
        gradient = jax.jit(jax.grad(lambda *at: heated(*at, **options), (0, 1)))
        return jax.export.export(gradient, platforms=[platform], disabled_checks=[ours])(*cells()).mlir_module()

    ours = jax.export.DisabledSafetyCheck.custom_call("fermibose")
    text = text_for("cuda")
    assert "custom_call @fermibose" in text and "callback" not in text
    for platform, options in [("cuda", {"backend": "cpu"}), ("rocm", {})]:
        with pytest.raises((NotImplementedError, ValueError), match=r"callback|backend"):
            text_for(platform, **options)


def test_on_a_card_the_values_and_the_gradients_are_those_of_the_cpu(request):
    function = jax.jit(jax.value_and_grad(heated, (0, 1)))
    want = jax.block_until_ready(function(*cells()))
    card = request.getfixturevalue("card")
    got = jax.block_until_ready(function(*cells()))
    assert (card.launches, card.stream, card.waits, card.bytes_copied) == (4, STREAM, 0, 0)
    jax.tree.map(lambda one, other: np.testing.assert_allclose(one, other, 1e-7), got, want)


def test_on_a_card_only_strict_says_anything_of_a_bad_cell(card):
    bad = {
        "density": jnp.array([1e7, 1e-30]),
        "temperature": 1e9,
        "abar": 12,
        "zbar": 6,
        "fields": ["pressure", "sound_speed"],
    }
    assert fermibose.jax.eos(**bad).status.tolist() == [0, 2] and card.waits == 0
    with pytest.raises(Exception, match=r"first at \[1\].*density is below"):
        jax.block_until_ready(jax.jit(lambda: fermibose.jax.eos(**bad, strict=True).pressure)())


def test_the_handler_for_cuda_asks_xla_for_its_stream():
    """A CPU has none, and XLA says so."""
    jax.ffi.register_ffi_target("asks_for_a_stream", _native.xla_handlers(print)[1], platform="cpu")
    with pytest.raises(Exception, match="GPU context is not available"):
        jax.ffi.ffi_call("asks_for_a_stream", jax.ShapeDtypeStruct((), float))(call="").block_until_ready()


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_any_other_device_goes_through_the_host_with_the_same_results(monkeypatch, dtype):
    def gradient(fields):
        speeds = lambda at: fermibose.jax.eos(density=at, temperature=1e9, c12=1, fields=fields).sound_speed  # noqa: E731
        return jax.vmap(jax.value_and_grad(speeds))(dtype(DENSITY))

    with jax.enable_x64(dtype == np.float64):
        want = gradient(["sound_speed"])
        monkeypatch.setattr(jax.lax, "platform_dependent", lambda *arrays, default, **_: default(*arrays))
        monkeypatch.setattr(fermibose.jax._custom_call, "_on_host", None)
        np.testing.assert_allclose(gradient(["sound_speed", "cv"]), want, 1e-6)


def test_a_gradient_is_nan_in_a_bad_cell_even_where_its_value_is_never_computed():
    def total(density, zbar, field):
        return fermibose.jax.eos(density=density, temperature=1e9, abar=12, zbar=zbar, fields=field)[field].sum()

    for field in ("pressure", "eta", "gamma1"):
        slopes = jax.jit(jax.grad(total, (0, 1)), static_argnums=2)(
            jnp.array([1e7, -1, 1e7]), jnp.array([6, 6, -1.0]), field
        )
        assert np.isnan(slopes).tolist() == [[False, True, True]] * 2


def test_rare_cells_are_found_among_many():
    """There are more of them than one piece holds."""
    temperature = np.where(np.random.default_rng(1).random((30, 40)) < 0.4, 0, 1e8)
    energy = lambda at: fermibose.jax.eos(density=1e7, temperature=at, c12=1, fields="energy").energy.sum()  # noqa: E731
    warm = fermibose.eos(density=1e7, temperature=1e8, c12=1).cv
    np.testing.assert_allclose(
        jax.grad(energy)(temperature), np.where(temperature, warm, 1.5 * 8.314462618e7 / 12), 1e-4
    )
    assert jax.grad(energy)(np.ones((0, 3))).shape == (0, 3)


SHARDED = """
import sys, jax, jax.numpy as jnp, numpy as np, fermibose.jax
from jax.sharding import AxisType, NamedSharding, PartitionSpec
from fermibose.jax import _custom_call

shapes, on_host = set(), _custom_call._on_host
_custom_call._on_host = lambda call, *rest: (shapes.add(call.outputs[0].shape), on_host(call, *rest))

def pressure(density, temperature):
    return fermibose.jax.eos(density=density, temperature=temperature, c12=1, floor=1e3, fields="pressure").pressure

def with_gradient(call):
    return lambda *at: (call(*at), jax.grad(lambda *at: call(*at).sum(), (0, 1))(*at))

density = jnp.geomspace(1e5, 1e8, 24).reshape(4, 6)
for temperature in (1e9, jnp.geomspace(1e8, 1e9, 6)):
    want = with_gradient(pressure)(density, temperature)
    mesh = jax.make_mesh((2,), ("cells",), (AxisType.Explicit if sys.argv[1] == "explicit" else AxisType.Auto,))
    cells, call = PartitionSpec("cells"), pressure
    if sys.argv[1] == "shard_map":
        call = jax.shard_map(pressure, mesh=mesh, in_specs=(cells, PartitionSpec()), out_specs=cells)
    sharded = jax.device_put(density, NamedSharding(mesh, cells))
    shapes.clear()
    with jax.set_mesh(mesh):
        eager, got = call(sharded, temperature), jax.jit(with_gradient(call))(sharded, temperature)
        text = jax.jit(call).lower(sharded, temperature).compile().as_text()
    jax.tree.map(lambda one, other: np.testing.assert_allclose(one, other, 1e-5), (eager, got), (want[0], want))
    assert shapes == {(2, 6)} and "all-gather" not in text, shapes
    assert all(each.sharding.is_equivalent_to(sharded.sharding, 2) for each in (eager, got[0], got[1][0]))
"""


@pytest.mark.parametrize("way", by_depth(["auto"], ["auto", "explicit", "shard_map"]))
def test_a_sharded_array_is_computed_shard_by_shard(way):
    subprocess.run([sys.executable, "-c", SHARDED, way], env=os.environ | {"JAX_NUM_CPU_DEVICES": "2"}, check=True)
