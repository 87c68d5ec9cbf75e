"""The core of a white dwarf cools through crystallisation. It is one zone, which loses energy at a fixed density.

python examples/crystallisation.py [PICTURE]
"""

import sys
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import fermibose

CORE: dict[str, Any] = {"density": 1e7, "c12": 0.5, "o16": 0.5}
HOTTEST, COLDEST = 3e7, 1.5e6  # K
SOLAR_MASS, GIGAYEAR = 1.98841e33, 3.15576e16


def luminosity(temperature: NDArray[np.float64]) -> NDArray[np.float64]:
    """In erg/(g s), by Mestel's law for an envelope with Kramers's opacity."""
    return 2e6 * temperature**3.5 / SOLAR_MASS


def cool(steps: int = 4000, **model: Any) -> tuple[NDArray[np.float64], fermibose.Result]:
    """The age in Gyr and the state, at even steps in the energy. Steps in the temperature would skip the freezing."""
    first, last = fermibose.eos(temperature=[HOTTEST, COLDEST], **CORE, **model).energy
    states = fermibose.eos(energy=np.linspace(first, last, steps), **CORE, **model, fields="all")
    loss = luminosity(states.temperature)
    durations = -np.diff(states.energy) * (1 / loss[1:] + 1 / loss[:-1]) / 2
    return np.concatenate([[0], np.cumsum(durations)]) / GIGAYEAR, states


def main(picture: str = "crystallisation.png") -> None:
    age, core = cool(dense_ions=True)
    is_freezing = (core.solid_fraction > 0) & (core.solid_fraction < 1)
    start, end = age[is_freezing][[0, -1]]
    print(f"it freezes at {core.temperature[is_freezing][0]:.4g} K, from {start:.3f} to {end:.3f} Gyr")

    figure = Figure(figsize=(6.5, 6), layout="constrained")
    above, below = figure.subplots(2, sharex=True)
    curves = {"dense ions": (age, core), "Helmholtz's Coulomb correction": cool(coulomb=True), "ideal ions": cool()}
    for label, (ages, states) in curves.items():
        above.plot(ages, states.temperature / 1e6, label=label)
    above.set(ylabel="temperature (MK)", xlim=(0, 14), ylim=(0, 15), title="Carbon and oxygen at 10⁷ g/cm³")
    above.legend()
    below.plot(age, core.solid_fraction)
    below.set(xlabel="age (Gyr)", ylabel="solid fraction")
    figure.savefig(picture, dpi=120)


if __name__ == "__main__":
    main(*sys.argv[1:])
