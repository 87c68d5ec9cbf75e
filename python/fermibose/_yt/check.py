"""What a dataset's stored results show: whether its run had the Coulomb correction, and whether we misread it."""

import contextlib
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import _native
from . import sample, sources
from .evaluation import Evaluation
from .stored import Stored, UnknownUnitError

# The options that choose the ions' model.
Setting = dict[str, bool]


def _side_by_side(
    ds: Any, evaluation: Evaluation, stored: Stored, fields: list[str], settings: list[Setting]
) -> tuple[list[float], list[list[float]]]:
    """The stored values of a few cells; and ours there, for each Coulomb setting and each field."""
    read = stored.read if stored.is_per_volume else stored.in_cgs
    parts = sample.of(ds, [read, *(source.read for source in evaluation.stored.values())])
    ours = []
    for setting in settings:
        options = setting | {"fit": evaluation.options.get("fit", "precise")}
        with warnings.catch_warnings():
            # Bad cells are reported when a field is asked for.
            warnings.simplefilter("ignore")
            results = [evaluation.solve(inputs, fields, options) for _, *inputs in parts]
        ours += [[float(value) for result in results for value in result[name]] for name in fields]
    return [float(value) for values, *_ in parts for value in np.asarray(values)], ours


def coulomb_setting(ds: Any, code: _native.Code, found: Mapping[str, Any], evaluation: Evaluation) -> Setting:
    """That of the dataset's own run, by its parameter or by the results that it stored."""
    from yt import mylog

    finding = code.coulomb_setting()
    for field in _native.TELLING_FIELDS:
        with contextlib.suppress(UnknownUnitError):
            if finding is None and (stored := sources.stored_result(ds, code, found, field)):
                theirs, ours = _side_by_side(ds, evaluation, stored, [field], [{}, {"coulomb": True}])
                finding = _native.coulomb_by_values(f"{field} {stored.key}", theirs, ours)
    mylog.info("fermibose: %s", _native.coulomb_summary(finding))
    return {} if finding is None else finding[0]


def pressure(ds: Any, code: _native.Code, found: Mapping[str, Any], evaluation: Evaluation) -> None:
    """Logs how a stored pressure differs from ours, and refuses one that shows a misreading."""
    from yt import mylog

    options, given = evaluation.options, sources.given_of(found)
    if given is None or not (options.get("ions", True) and options.get("radiation", True)):
        return
    try:
        stored = sources.stored_result(ds, code, found, "pressure")
    except UnknownUnitError as error:
        raise ValueError(f"{error}, or check_pressure=False") from None
    if stored is None:
        return
    setting: Setting = {name: options[name] for name in ("coulomb", "dense_ions") if name in options}
    theirs, ours = _side_by_side(ds, evaluation, stored, _native.COMPARED_FIELDS, [setting])
    has_one_composition = set(evaluation.stored) <= {"density", given, "temperature_guess"}
    verdict = _native.compare_pressures(given, ours, theirs, has_one_composition, str(stored.key))
    summary, warning = verdict or (None, None)
    if summary:
        mylog.info("fermibose: %s", summary)
    if warning:
        mylog.warning("fermibose: %s", warning)
