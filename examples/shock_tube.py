"""A shock tube of hot carbon in JAX, which can be differentiated from end to end. It runs on a CPU or on a CUDA card.

It measures the kinetic energy that a tube has after a while, and then finds the temperature of the left half from that
energy alone, by Newton's method with the gradient through all the steps.

python examples/shock_tube.py
"""

from typing import Any

import jax
import jax.numpy as jnp

import fermibose.jax

jax.config.update("jax_enable_x64", True)

Array = Any

CELLS, STEPS = 200, 100
# In cm and s. Sound crosses about a third of a cell in one step.
WIDTH, STEP = 1e4, 6e-6
LEFT_DENSITY, RIGHT_DENSITY, RIGHT_TEMPERATURE = 1e7, 1e6, 5e8
CARBON = {"abar": 12, "zbar": 6}


def start(left_temperature: Array) -> tuple[Array, Array]:
    """The mass, the momentum and the energy in each cm³, and the temperature."""
    is_left = jnp.arange(CELLS) < CELLS // 2
    density = jnp.where(is_left, LEFT_DENSITY, RIGHT_DENSITY)
    temperature = jnp.where(is_left, left_temperature, RIGHT_TEMPERATURE)
    energy = fermibose.jax.eos(density=density, temperature=temperature, fields="energy", **CARBON).energy
    return jnp.stack([density, jnp.zeros(CELLS), density * energy]), temperature


def advance(now: tuple[Array, Array], _: None) -> tuple[tuple[Array, Array], None]:
    """One step with Rusanov's fluxes. The last temperature is the guess for the next."""
    conserved, last_temperature = now
    density, momentum, total_energy = conserved
    velocity = momentum / density
    energy = total_energy / density - velocity**2 / 2
    fields = ["temperature", "pressure", "sound_speed"]
    state = fermibose.jax.eos(
        density=density, energy=energy, temperature_guess=last_temperature, fields=fields, **CARBON
    )

    flux = jnp.stack([momentum, momentum * velocity + state.pressure, (total_energy + state.pressure) * velocity])
    signal = abs(velocity) + state.sound_speed
    at_faces = (flux[:, :-1] + flux[:, 1:] - jnp.maximum(signal[:-1], signal[1:]) * jnp.diff(conserved)) / 2
    # No wave reaches the ends, so their cells stay as they are.
    conserved = conserved.at[:, 1:-1].add(-STEP / WIDTH * jnp.diff(at_faces))
    return (conserved, jax.lax.stop_gradient(state.temperature)), None


def kinetic_energy(left_temperature: Array) -> Array:
    """At the end, in erg for each cm² of the tube."""
    (conserved, _), _ = jax.lax.scan(advance, start(left_temperature), length=STEPS)
    density, momentum, _ = conserved
    return (momentum**2 / density).sum() * WIDTH / 2


def main() -> None:
    with_gradient = jax.jit(jax.value_and_grad(kinetic_energy))
    measured, gradient = with_gradient(2e9)
    difference = (with_gradient(2.001e9)[0] - with_gradient(1.999e9)[0]) / 2e6
    print(
        f"kinetic energy {measured:.6e} erg/cm², with the gradient {gradient:.6e}, and by differences {difference:.6e}"
    )

    temperature = 1e9
    for _ in range(6):
        energy, gradient = with_gradient(temperature)
        temperature -= float((energy - measured) / gradient)
        print(f"T = {temperature:.7e} K")


if __name__ == "__main__":
    main()
