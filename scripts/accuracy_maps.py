"""Draws the error maps of docs/accuracy.md. After scripts/test: .venv/bin/python scripts/accuracy_maps.py"""

from pathlib import Path
from typing import Literal

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.colors import LogNorm

import fermibose

IMAGES = Path(__file__).parent.parent / "docs" / "images"
MAIN = ["p", "u", "rho", "s"]
PANELS = [("precise", MAIN), ("precise", ["cv"]), ("fast", MAIN)]


def draw(statistics: Literal["fermi", "bose"]) -> None:
    t = np.geomspace(1e-6, 1e6, 300)[:, None]
    fermi = statistics == "fermi"
    psi = np.sinh(np.linspace(np.arcsinh(-100), np.arcsinh(1e4), 400)) if fermi else -np.geomspace(1e-8, 100, 400)
    exact = fermibose.eval(statistics=statistics, psi=psi, t=t, fields=[*MAIN, "cv"], backend="exact")
    figure, axes = plt.subplots(1, 3, figsize=(13, 4.2), sharey=True, layout="constrained")
    for axis, (fit, fields) in zip(axes, PANELS, strict=True):
        fitted = fermibose.eval(statistics=statistics, psi=psi, t=t, fields=fields, fit=fit)
        error = np.max([abs(fitted[name] / exact[name] - 1) for name in fields], axis=0)
        mesh = axis.pcolormesh(psi if fermi else -psi, t[:, 0], error.clip(1e-12), norm=LogNorm(1e-8, 1e-3))
        axis.set(xscale="asinh" if fermi else "log", yscale="log", xlabel="psi" if fermi else "−psi")
        axis.set(
            xlim=(psi[0], psi[-1]) if fermi else (1e-8, 100), title=f"{statistics} {fitted.fit}: {', '.join(fields)}"
        )
        if fermi:
            axis.set_xticks([-100, -10, 0, 10, 100, 1e3, 1e4])
    axes[0].set_ylabel("t")
    figure.colorbar(mesh, ax=axes, label="worst relative error", extend="both")
    figure.savefig(IMAGES / f"errors-{statistics}.png", dpi=80)


if __name__ == "__main__":
    draw("fermi")
    draw("bose")
