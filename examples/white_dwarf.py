"""Integrates an isothermal white dwarf from its centre, with the density from the pressure and the temperature.

python examples/white_dwarf.py [CENTRAL_DENSITY [TEMPERATURE]]
"""

import sys

import numpy as np
from numpy.typing import NDArray

import fermibose

GRAVITY, SOLAR_MASS = 6.6743e-8, 1.98841e33
CARBON_AND_OXYGEN = {"c12": 0.5, "o16": 0.5}
# The star ends where the pressure has fallen by this factor.
SURFACE = 1e-11


def integrate(central_density: float, temperature: float, steps: int = 400) -> tuple[float, float]:
    """The mass and the radius in cgs. The variable is x = √ln(P₀/P), in which both are smooth at the centre."""
    centre = fermibose.eos(density=central_density, temperature=temperature, mass_fractions=CARBON_AND_OXYGEN)
    # Runge and Kutta's steps need their middles too. One call gives all the densities.
    depths = np.geomspace(1e-3, np.sqrt(-np.log(SURFACE)), 2 * steps + 1)
    pressures = centre.pressure * np.exp(-(depths**2))
    densities = fermibose.eos(pressure=pressures, temperature=temperature, mass_fractions=CARBON_AND_OXYGEN).density

    def slopes(point: int, star: NDArray[np.float64]) -> NDArray[np.float64]:
        """Of the mass and the radius by ln x, from dP/dr = −G m ρ/r²."""
        mass, radius = star
        outwards = 2 * depths[point] ** 2 * pressures[point] * radius**2 / (GRAVITY * mass * densities[point])
        return np.array([4 * np.pi * radius**2 * densities[point] * outwards, outwards])

    radius = depths[0] * np.sqrt(1.5 * centre.pressure / (np.pi * GRAVITY)) / central_density
    star, step = np.array([4 / 3 * np.pi * central_density * radius**3, radius]), np.log(depths[2] / depths[0])
    for point in range(0, 2 * steps, 2):
        first = slopes(point, star)
        second = slopes(point + 1, star + step / 2 * first)
        third = slopes(point + 1, star + step / 2 * second)
        fourth = slopes(point + 2, star + step * third)
        star = star + step / 6 * (first + 2 * second + 2 * third + fourth)
    return float(star[0]), float(star[1])


def main(central_density: str = "2e9", temperature: str = "1e7") -> None:
    mass, radius = integrate(float(central_density), float(temperature))
    print(f"{mass / SOLAR_MASS:.5f} solar masses, {radius / 1e5:.0f} km")


if __name__ == "__main__":
    main(*sys.argv[1:])
