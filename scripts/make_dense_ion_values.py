"""Writes tests/data/dense-ions.csv: what dense ions add to electrons and radiation, from mpmath.

The free energy is written as the papers have it, with no care for cancellation, and differenced in 120 digits.
"""

import functools
import itertools
from collections.abc import Callable
from pathlib import Path

import mpmath
from mpmath import asinh, atan, cbrt, e, exp, log, mpf, pi, sinh, sqrt, tanh

mpmath.mp.dps = 120

# CODATA 2022, in cgs.
BOLTZMANN = mpf("1.380649e-16")
AVOGADRO = mpf("6.02214076e23")
FINE_STRUCTURE = mpf("7.2973525643e-3")
REST_ENERGY = mpf("0.51099895069") * mpf("1.602176634e-6")
ATOMIC_MASS = mpf("931.49410372") / mpf("0.51099895069")
HARTREE = FINE_STRUCTURE**2 * REST_ENERGY
BOHR = mpf("6.62607015e-27") / (2 * pi) * mpf("2.99792458e10") / (REST_ENERGY * FINE_STRUCTURE)
THIRD = mpf(1) / 3


class Ion:
    """The terms of one ion's free energy, over kT."""

    def __init__(self, density: mpf, temperature: mpf, abar: mpf, zbar: mpf) -> None:
        self.z, self.a = zbar, abar
        self.rs = cbrt(3 / (4 * pi * AVOGADRO * density * zbar / abar)) / BOHR
        self.ge = HARTREE / (self.rs * BOLTZMANN * temperature)
        self.g = self.ge * zbar ** (5 * THIRD)
        self.eta = self.g * sqrt(3 / (mpf("1822.88848") * abar * self.rs * zbar ** (7 * THIRD)))
        self.x = mpf("0.0140047") / self.rs

    def ideal(self) -> mpf:
        ions_in_bohr_cube = 3 / (4 * pi * self.rs**3 * self.z)
        return log(ions_in_bohr_cube * (2 * pi * self.rs * self.ge / (ATOMIC_MASS * self.a)) ** 1.5) - 1

    def interaction(self) -> mpf:
        g, a1, a2 = self.g, mpf(-0.907347), mpf(0.62849)
        a3 = -sqrt(3) / 2 - a1 / sqrt(a2)
        first = a1 * (sqrt(g * (a2 + g)) - a2 * asinh(sqrt(g / a2))) + 2 * a3 * (sqrt(g) - atan(sqrt(g)))
        return first + 0.0045 * (g - 170 * log(1 + g / 170)) - 4.2e-5 * log(1 + g**2 / 0.0037)

    def quantum(self) -> mpf:
        r = 3 * (self.g / self.eta) ** 2
        c1, c2 = 0.351 * r / (90 + r), mpf(0.294)
        return sum(log(sinh(c * self.eta / 2) / (c * self.eta / 2)) for c in (c1, c2, sqrt(1 - c1**2 - c2**2)))

    def liquid_screening(self) -> mpf:
        z, rs, ge, x = self.z, self.rs, self.ge, self.x
        c_dh = z / 1.73205 * ((1 + z) ** 1.5 - 1 - z**1.5)
        c_tf = 0.2513 * z ** (7 * THIRD) * (1 - z**-THIRD + 0.2 / sqrt(z))
        w = 1.11 * z**0.475 * ge ** (1.16 + 0.08 * log(z))
        b = 0.2 + 0.078 * log(z) ** 2
        g1 = 1 + 0.78 * sqrt(ge / z) / (21 + ge * (z / rs) ** 3)
        g2 = 1 + (z - 1) / 9 * (1 + 1 / (0.001 * z**2 + 2 * ge)) * rs**3 / (1 + 6 * rs**2)
        h = (1 + x**2 / 5) / (1 + 0.18 * z**-0.25 * x + (0.2 + 0.37 / sqrt(z)) * x**2)
        return -ge * (c_dh * sqrt(ge) + c_tf * w * g1 * h) / (1 + (b * sqrt(ge) + w * g2 / rs) / sqrt(1 + x**2))

    def harmonic(self) -> mpf:
        eta = self.eta
        top = [1, 0.1839, 0.593586, 5.4814e-3, 5.01813e-4, 0, 3.9247e-7, 0, 5.8356e-11]
        bottom = [261.66, 0, 7.07997, 0, 0.0409484, 3.97355e-4, 5.11148e-5, 2.19749e-6]
        bottom += [0, 3.9247e-7 * 0.004757014, 0, 5.8356e-11 * 0.0047770935]
        modes = sum(log(1 - exp(-a * eta)) for a in (0.932446, 0.334547, 0.265764))
        quotient = mpmath.polyval(top[::-1], eta) / mpmath.polyval(bottom[::-1], eta)
        return -0.895929256 * self.g + 1.5 * 0.5113875 * eta + modes - quotient

    def anharmonic(self) -> mpf:
        g, eta = self.g, self.eta
        q1, m1, m2 = mpf(-0.62) / 6, -10, mpf(0.006)
        m3 = -mpf(10.2) - m1
        m4, m5 = (q1 - m1 * m2) / m3, (mpf(1.12) / 248) ** (4 * THIRD)
        first = m1 / (1 + m2 * eta**2) + m3 / (1 + m4 * eta**2) + q1 * eta**2
        return first / g - 124 * (1 + m5 * eta**4) ** 0.75 / g**2 + (2.35 * eta**4 - 2.03e5 * THIRD) / g**3

    def crystal_screening(self) -> mpf:
        z, x, y = self.z, self.x, (0.205 * self.eta) ** 2
        # The size of the logarithm lets a difference step below hydrogen.
        sigma = 1 / (1 + 0.01 * log(z) * sqrt(abs(log(z))) + 0.097 / z**2)
        b1 = 1 - 1.1866 * z**-0.267 + 0.27 / z
        b2 = 1 + 2.25 * z**-THIRD * (1 + 0.684 * z**5 + 0.222 * z**6) / (1 + 0.222 * z**6)
        b3, b4 = 41.5 / (1 + log(z)), 0.395 * log(z) + 0.347 * z**-1.5
        q = sqrt((y + log(1 + exp(-y))) / log(e - (e - 2) * exp(-y)))
        size = 0.00352 * z ** (2 * THIRD) * b1 * sqrt(1 + b2 / x**2) * self.g
        return -size * (1 + (q / self.g) ** sigma * (b3 + 17.9 * x**2) / (1 + b4 * x**2))

    def exchange(self) -> mpf:
        ge, theta = self.ge, 0.543 * self.rs / self.ge

        def quotient(top: list[float], bottom: list[float]) -> mpf:
            return mpmath.polyval(top[::-1], theta) / mpmath.polyval(bottom[::-1], theta)

        t1, t2 = tanh(1 / theta), sqrt(theta) * tanh(1 / sqrt(theta))
        kappa = 0.872496 + 0.025248 * exp(-1 / theta)
        a = 0.610887 * t1 * quotient([0.75, 0, 3.04363, -0.09227, 1.7035], [1, 0, 8.31051, 0, 5.1105])
        b = t2 * quotient([0.341308, 0, 12.070873, 0, 1.148889], [1, 0, 10.495346, 0, 1.326623])
        d = t2 * quotient([0.614925, 0, 16.996055, 0, 1.489056], [1, 0, 10.10935, 0, 1.22184])
        eps = theta * t1 * quotient([0.539409, 0, 2.522206, 0, 0.178484], [1, 0, 2.555501, 0, 0.146319])
        u, v, root = a - kappa, b - kappa * d, sqrt(4 * eps - d**2)
        logarithm = (u - d * v / eps) / eps * log(1 + d * sqrt(ge) + eps * ge)
        angle = atan((2 * eps * sqrt(ge) + d) / root) - atan(d / root)
        rest = 2 * (d * u + (2 - d**2 / eps) * v) / (eps * root) * angle
        return self.z * (-kappa * ge - 2 * v * sqrt(ge) / eps - logarithm + rest)


def free_energy(density: mpf, temperature: mpf, abar: mpf, zbar: mpf, with_ideal: bool = True) -> mpf:
    """Per gram."""
    ion = Ion(density, temperature, abar, zbar)
    if ion.g < 175:
        terms = ion.ideal() + ion.interaction() + ion.quantum() + ion.liquid_screening()
    else:
        terms = ion.harmonic() + ion.anharmonic() + ion.crystal_screening()
    return (terms + ion.exchange() - (0 if with_ideal else ion.ideal())) * AVOGADRO / abar * BOLTZMANN * temperature


def fields_at(state: list[mpf]) -> dict[str, mpf]:
    density, temperature = state[:2]

    def by(*orders: int, function: Callable[..., mpf] = free_energy) -> mpf:
        """A derivative by the density, the temperature, abar and zbar."""
        return mpmath.diff(function, state, [*orders, 0, 0, 0][:4], h=mpf("1e-35"))

    def excess(*orders: int) -> mpf:
        return by(*orders, function=functools.partial(free_energy, with_ideal=False))

    return {
        "pressure_coulomb": density**2 * excess(1),
        "energy_coulomb": excess(0) - temperature * excess(0, 1),
        "entropy_coulomb": -excess(0, 1),
        "entropy": -by(0, 1),
        "cv": -temperature * by(0, 2),
        "dp_dt": density**2 * by(1, 1),
        "dp_drho": 2 * density * by(1) + density**2 * by(2),
        "dp_dabar": density**2 * by(1, 0, 1),
        "dp_dzbar": density**2 * by(1, 0, 0, 1),
        "ds_dabar": -by(0, 1, 1),
        "ds_dzbar": -by(0, 1, 0, 1),
        "de_dabar": by(0, 0, 1) - temperature * by(0, 1, 1),
        "de_dzbar": by(0, 0, 0, 1) - temperature * by(0, 1, 0, 1),
    }


def main() -> None:
    thin = [(1e-12, 1e6), (1e-6, 1e6), (1e-2, 1e7), (10.0, 5e6), (1e3, 1e8)]
    dense = [
        (2e3, 1e4),
        (2e3, 2e6),
        (1e5, 1e3),
        (1e5, 5e5),
        (1e6, 1e7),
        (1e8, 1e2),
        (1e8, 1e6),
        (1e8, 3e7),
        (1e12, 2e10),
    ]
    nuclei = [(1.0, 1.0), (4.0, 2.0), (13.7, 6.9), (56.0, 26.0)]
    rows = []
    for place, nucleus in itertools.product(thin + dense, nuclei):
        state = dict(zip(("density", "temperature", "abar", "zbar"), map(mpf, place + nucleus), strict=True))
        rows.append(state | fields_at(list(state.values())))
    lines = [",".join(rows[0]), *(",".join(repr(float(value)) for value in row.values()) for row in rows)]
    (Path(__file__).parent.parent / "tests/data/dense-ions.csv").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main()
