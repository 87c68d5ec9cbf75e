"""Thermodynamics of relativistic Fermi and Bose gases over millions of cells, on a GPU or on CPU vectors.

>>> import fermibose
>>> state = fermibose.eos(density=1e9, temperature=1e9, abar=12, zbar=6, fields=["pressure"])
>>> print(f"{state.pressure:.3e} {state.units['pressure']}")
4.946e+26 erg/cm**3

Inputs are scalars, lists, or NumPy, masked, Dask, xarray or pandas arrays, and they broadcast. Units are converted.
CuPy's arrays and PyTorch's tensors give results of the same kind, on the same device. For JAX there is `fermibose.jax`.
"""

from ._api import eos, gas
from ._api import eval as eval
from ._native import __version__
from ._result import BadCellWarning, Result, Status
from ._table import TableReport, table
from ._yt import add_yt_fields

# `eval` is left out, so that `from fermibose import *` does not hide Python's own.
__all__ = ["BadCellWarning", "Result", "Status", "TableReport", "__version__", "add_yt_fields", "eos", "gas", "table"]
