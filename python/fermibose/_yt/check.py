"""Logs how the pressure that a dataset stores differs from ours."""

import warnings
from typing import Any

import numpy as np

from .. import _native
from . import sample
from .evaluation import Evaluation
from .stored import Stored


def log(ds: Any, evaluation: Evaluation, given: str, pressure: Stored) -> None:
    from yt import mylog

    options = evaluation.options
    if not (options.get("ions", True) and options.get("radiation", True)):
        return
    options = {name: options[name] for name in ("coulomb", "fit") if name in options}
    parts = sample.of(ds, [pressure.in_cgs, *(source.read for source in evaluation.stored.values())])
    with warnings.catch_warnings():
        # Bad cells are reported when a field is asked for.
        warnings.simplefilter("ignore")
        results = [evaluation.solve(inputs, _native.COMPARED_FIELDS, options) for _, *inputs in parts]
    ours = [[float(value) for result in results for value in result[name]] for name in _native.COMPARED_FIELDS]
    theirs = [float(value) for stored, *_ in parts for value in np.asarray(stored)]
    has_one_composition = set(evaluation.stored) <= {"density", given, "temperature_guess"}
    verdict = _native.compare_pressures(given, ours, theirs, has_one_composition, str(pressure.key))
    summary, warning = verdict or (None, None)
    if summary:
        mylog.info("fermibose: %s", summary)
    if warning:
        mylog.warning("fermibose: %s", warning)
