"""Prints the two polynomials of crates/core/src/physics/gas/scalar_share.rs, and their worst errors. It needs NumPy.

The share is the mean of m/E over a species' particles. docs/method.md defines x, w and the polynomial.
"""

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev, legendre

FERMION_A = 0.433
NODES, WEIGHTS = legendre.leggauss(20)


def share(psi: float, t: float, is_bose: bool) -> float:
    """By Gauss's rule in the root of the kinetic energy over t, with panels that crowd zero and the Fermi surface."""
    surface = max(psi, 0) + np.array([-60, -40, -25, -15, -8, -4, -2, 0, 2, 4, 8, 15, 25, 40])
    edges = np.sqrt(np.unique([0, *np.geomspace(1e-16, surface[-1] + 20, 60), *surface[surface > 0]]))
    widths = np.diff(edges)[:, None]
    root = edges[:-1, None] + widths * (NODES + 1) / 2
    with np.errstate(over="ignore"):
        occupation = 1 / (np.expm1(root**2 - psi) + (0 if is_bose else 2))
    kinetic = root**2 * t
    weight = widths * WEIGHTS * root * occupation * np.sqrt(kinetic * (kinetic + 2))
    return float(weight.sum() / (weight * (1 + kinetic)).sum())


def ratio(x: float, w: float, is_bose: bool) -> float:
    """The share over w²."""
    g = 1 / w**2 - 1
    if is_bose:
        return share(1 - x + np.log(x), g, True) / w**2
    r = np.sqrt(1 + x / (1 - x) / FERMION_A)
    return share(2 * r + np.log((r - 1) / (r + 1)), g * np.sqrt(1 - x), False) / w**2


def centred_powers(count: int) -> np.ndarray:
    """Chebyshev's polynomials on [0, 1], in powers of the variable less ½."""
    rows = [Chebyshev.basis(degree, [-0.5, 0.5]).convert(kind=Polynomial).coef for degree in range(count)]
    return np.array([np.pad(row, (0, count - len(row))) for row in rows])


def fit(name: str, rows: int, columns: int, is_bose: bool) -> None:
    nodes = np.clip(np.sin(np.linspace(0, np.pi / 2, 41)) ** 2, 1e-5, 1 - 1e-5)
    x, w = (grid.ravel() for grid in np.meshgrid(nodes, nodes))
    ratios = np.array([ratio(*point, is_bose) for point in zip(x, w, strict=True)])
    terms = chebyshev.chebvander2d(2 * x - 1, 2 * w - 1, [rows - 1, columns - 1]) * ((1 - w**2) / ratios)[:, None]
    solution = np.linalg.lstsq(terms, 1 - 1 / ratios, rcond=None)[0]
    print(f"/// It is within {abs(terms @ solution - 1 + 1 / ratios).max():.0e}.")
    print(f"#[rustfmt::skip]\npub const {name}: [[f64; {columns}]; {rows}] = [")
    for row in centred_powers(rows).T @ solution.reshape(rows, columns) @ centred_powers(columns):
        print(f"    [{', '.join(f'{term:.7f}' for term in row)}],")
    print("];")


if __name__ == "__main__":
    fit("FERMION_SHARE", 9, 10, False)
    fit("BOSON_SHARE", 8, 9, True)
