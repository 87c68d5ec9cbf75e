"""Writes tests/data/*.csv with mpmath, which shares no code and no reformulation with the library.

Run it from the top of the repository: python scripts/make_test_values.py
"""

import itertools
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import mpmath as mp

mp.mp.dps = 60
# 48 Gauss-Legendre points for each panel.
RULE = mp.calculus.quadrature.GaussLegendre(mp.mp).calc_nodes(5, mp.mp.prec)

# Inputs are exact in f32, so that both precisions evaluate the same cells.
FERMI_PSI = [-640, -150, -30, -2.5, 0, 1.75, 6, 24, 70, 3000, 2.0**20, 2.0**39]
BOSE_PSI = [-640, -150, -30, -2.5, -0.25, -(2.0**-10), -(2.0**-40), 0]
T = [2.0**-39, 2.0**-12, 0.03125, 0.75, 20, 2.0**14, 2.0**39]


def write(name: str, header: str, rows: Iterable[Iterable[Any]]) -> None:
    lines = [",".join(value if isinstance(value, str) else repr(float(value)) for value in row) for row in rows]
    Path("tests/data", name).write_text("\n".join([header, *lines]) + "\n")


def integrals(sign: int, psi: Any, t: Any) -> list[Any]:
    """p, u, rho, drho_dmu, drho_dt and ds_dt of one species, from eqs. 3 to 7 and their plain derivatives."""
    psi, t = mp.mpf(psi), mp.mpf(t)
    surface = max(psi, 0)
    steps = [surface + step for step in (-120, -60, -25, -8, 0, 8, 25, 60, 140) if surface + step > 1]
    edges = sorted({mp.mpf(0), *(mp.mpf(16) ** -k for k in range(-10, 12) if 16.0**-k < steps[0]), *steps})
    sums = [mp.mpf(0)] * 6
    for (low, high), (x, weight) in itertools.product(itertools.pairwise(map(mp.sqrt, edges)), RULE):
        root = (high + low + (high - low) * x) / 2
        kinetic, excess = root * root * t, root * root - psi
        n = 1 / (mp.expm1(excess) + (1 + sign))
        states = weight * (high - low) * root * t * mp.sqrt(kinetic * (kinetic + 2)) * (kinetic + 1)
        slope = n * (1 - sign * n) / t
        pressure = n * kinetic * (kinetic + 2) / (3 * (kinetic + 1))
        terms = [pressure, n * kinetic, n, slope, slope * excess, slope * excess**2]
        sums = [total + states * term for total, term in zip(sums, terms, strict=True)]
    if sign < 0 and psi == 0:
        sums[3] = mp.inf
    return sums


def row(psi: Any, t: Any, values: list[Any]) -> list[Any]:
    """p, u, rho, s, drho_dmu, drho_dt, ds_dt and cv."""
    p, u, rho, drho_dmu, drho_dt, ds_dt = values
    return [p, u, rho, (p + u) / t - rho * psi, drho_dmu, drho_dt, ds_dt, t * (ds_dt - drho_dt**2 / drho_dmu)]


def pairs(sign: int, mu: float, t: float) -> list[Any]:
    psi = (mp.mpf(mu) - 1) / t
    plus, minus = integrals(sign, psi, t), integrals(sign, -psi - 2 / mp.mpf(t), t)
    sums = [a + parity * b for a, b, parity in zip(plus, minus, (1, 1, -1, 1, -1, 1), strict=True)]
    sums[1] += 2 * minus[2]
    return row(psi, t, sums)


def published(path: Path, psi: Any, t: Any) -> list[Any]:
    """f or h, p, u, rho and s, by eqs. 12, 15 and 16, or 26 to 28, as they are printed."""
    lines = {words[0]: words[1:] for words in map(str.split, path.read_text().splitlines())}
    (big_m, big_n), a, psi, t = map(int, lines["order"]), mp.mpf(lines["a"][0]), mp.mpf(psi), mp.mpf(t)
    terms = [(m, n, mp.mpf(value)) for m in range(big_m + 1) for n, value in enumerate(lines[f"p{m}"])]
    if lines["statistics"] == ["fermi"]:
        start = psi - 1 if psi < 2 else 2 * mp.log(psi / 2 + 1)
        log = mp.findroot(
            lambda v: 2 * mp.sqrt(1 + mp.exp(v)) + v - 2 * mp.log(1 + mp.sqrt(1 + mp.exp(v))) - psi, start
        )
        f = a * mp.exp(log)
        g = t * mp.sqrt(1 + f)
        x, y = f / (1 + f), g / (1 + g)
        rho = sum(
            c * f**m * g**n * (1 + m + (0.25 + n / 2 - big_m) * x + (0.75 - big_n / 2) * x * y) for m, n, c in terms
        )
        rho *= f * (g * (1 + g)) ** 1.5 / ((1 + f) ** (big_m + 0.5) * (1 + g) ** big_n * mp.sqrt(1 + f / a))
        scale = f
    else:
        # At psi = 0 the printed rho is 0/0, so a tiny h stands in.
        w = mp.findroot(lambda w: w + mp.expm1(-w) + psi, mp.sqrt(-2 * psi) - psi) if psi else mp.mpf(10) ** -20
        f, g, scale = mp.sqrt(a) * mp.expm1(w), t, 1
        rho = sum(c * f ** (m - 2) * g**n * (f * (big_m + 1 - m) - m) for m, n, c in terms)
        rho *= (f + mp.sqrt(a)) ** 2 * (g * (1 + g)) ** 1.5 / ((1 + f) ** (big_m + 2) * (1 + g) ** big_n)
    scale *= g**2.5 * (1 + g) ** 1.5 / ((1 + f) ** (big_m + 1) * (1 + g) ** big_n)
    p = scale * sum(c * f**m * g**n for m, n, c in terms)
    u = scale * sum(c * f**m * g**n * (1.5 + n + (1.5 - big_n) * g / (1 + g)) for m, n, c in terms)
    return [f if psi or lines["statistics"] == ["fermi"] else 0, p, u, rho, (p + u) / t - rho * psi]


def main() -> None:
    fields = "p,u,rho,s,drho_dmu,drho_dt,ds_dt,cv"
    for name, sign, psis in (("fermi", 1, FERMI_PSI), ("bose", -1, BOSE_PSI)):
        cells = list(itertools.product(psis, T))
        write(f"{name}.csv", f"psi,t,{fields}", ([psi, t, *row(psi, t, integrals(sign, psi, t))] for psi, t in cells))
        mus = [2.0**-70, 2.0**-12, 0.03125, 0.5, 0.96875, 1 if sign < 0 else 6]
        hot = itertools.product(mus, [0.03125, 0.25, 0.875, 1, 3, 2.0**7, 2.0**20])
        write(f"{name}-pairs.csv", f"mu,t,{fields}", ([mu, t, *pairs(sign, mu, t)] for mu, t in hot))
        for path in sorted(Path("coefficients").glob(f"{name}-jel-*.fit")):
            header = f"psi,t,{'f' if sign > 0 else 'h'},p,u,rho,s"
            write(f"{path.stem}.csv", header, ([psi, t, *published(path, psi, t)] for psi, t in cells[::2]))


if __name__ == "__main__":
    main()
