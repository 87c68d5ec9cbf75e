"""As much of CuPy as the package uses, over NumPy's memory. Its arrays never become NumPy's unasked."""

import contextlib
import types

import numpy as np

_MEMORY = 1 << 32


class OutOfMemoryError(MemoryError):
    pass


class _Current(contextlib.AbstractContextManager):
    def __enter__(self):
        self.entered.append(self)
        return self

    def __exit__(self, *_):
        self.entered.pop()


class Device(_Current):
    entered = []  # noqa: RUF012

    def __init__(self, number):
        self.id = number


class Stream(_Current):
    entered = []  # noqa: RUF012
    count = 0

    def __init__(self, non_blocking=False):
        Stream.count += 1
        self.ptr = 100 * (_device().id + 1) + Stream.count % 100

    def synchronize(self):
        pass


def _device():
    return Device.entered[-1] if Device.entered else Device(0)


def _stream():
    return Stream.entered[-1] if Stream.entered else types.SimpleNamespace(ptr=0, synchronize=lambda: None)


class ndarray:
    def __init__(self, cells, device):
        self._cells, self.device = cells, device
        self.shape, self.strides, self.dtype, self.ndim = cells.shape, cells.strides, cells.dtype, cells.ndim
        self.data = types.SimpleNamespace(ptr=cells.ctypes.data)

    def __array__(self, *_, **__):
        raise TypeError("Implicit conversion to a NumPy array is not allowed")

    def __array_function__(self, function, kinds, arguments, options):
        return ndarray(function(arguments[0]._cells, *arguments[1:], **options), self.device)

    def __array_ufunc__(self, *_, **__):
        return NotImplemented

    def __mul__(self, factor):
        return ndarray(self._cells * factor, self.device)

    def __getitem__(self, index):
        return ndarray(np.asarray(self._cells[index]), self.device)

    def __setitem__(self, index, other):
        self._cells[index] = other._cells

    def astype(self, dtype, copy=True):
        return ndarray(self._cells.astype(dtype, copy=copy), self.device)

    def get(self):
        return self._cells.copy()


def empty(shape, dtype=float, order="C"):
    if np.prod(shape) > _MEMORY:
        raise OutOfMemoryError
    return ndarray(np.full(shape, 99, dtype, order), _device())


def asarray(values):
    """This keeps the strides of a NumPy array, so that the tests can have any."""
    if hasattr(values, "__cuda_array_interface__"):
        values = types.SimpleNamespace(__array_interface__=values.__cuda_array_interface__, owner=values)
    return ndarray(np.asarray(values), _device())


cuda = types.SimpleNamespace(
    Device=Device,
    Stream=Stream,
    get_current_stream=_stream,
    memory=types.SimpleNamespace(OutOfMemoryError=OutOfMemoryError),
)
