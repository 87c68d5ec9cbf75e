"""How the cells of arrays lie in memory, and the fewest axes that reach them all."""

import itertools
import math
import operator
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

Shape = tuple[int, ...]


class Form(NamedTuple):
    """An array, less its address."""

    shape: Shape
    # In bytes.
    strides: Shape
    dtype: np.dtype[Any]

    @property
    def ndim(self) -> int:
        return len(self.shape)

    def span(self) -> tuple[int, int]:
        """Its first byte, and that after its last, counted from its address."""
        if math.prod(self.shape) == 0:
            return 0, 0
        reaches = [(length - 1) * stride for length, stride in zip(self.shape, self.strides, strict=True)]
        return sum(min(reach, 0) for reach in reaches), sum(max(reach, 0) for reach in reaches) + self.dtype.itemsize

    def strides_in(self, shape: Shape) -> Shape:
        """Its strides when it is broadcast to this shape."""
        own = (stride if length > 1 else 0 for length, stride in zip(self.shape, self.strides, strict=True))
        return (0,) * (len(shape) - self.ndim) + tuple(own)

    def runs_down_first_axis(self) -> bool:
        """As an array in Fortran's order does, or any part of one."""
        strides = [abs(stride) for stride in self.strides_in(self.shape) if stride]
        return len(strides) > 1 and strides == sorted(strides)


def dense_strides(shape: Shape, itemsize: int, fortran: bool) -> Shape:
    strides = tuple(itertools.accumulate(shape if fortran else shape[::-1], operator.mul, initial=itemsize))[:-1]
    return strides if fortran else strides[::-1]


def merged_axes(shape: Shape, strides: Sequence[Shape], leader: Shape) -> tuple[list[int], list[list[int]]]:
    """The extents of at least one axis, and each array's strides along those.

    They are in the order of the `leader`'s strides, so that neighbouring threads touch its neighbouring cells. Two axes
    become one where every array steps evenly from one to the next.
    """
    extents: list[int] = []
    merged: list[list[int]] = [[] for _ in strides]
    for axis in sorted((axis for axis, length in enumerate(shape) if length > 1), key=lambda axis: abs(leader[axis])):
        if extents and all(own[axis] == kept[-1] * extents[-1] for own, kept in zip(strides, merged, strict=True)):
            extents[-1] *= shape[axis]
            continue
        extents.append(shape[axis])
        for own, kept in zip(strides, merged, strict=True):
            kept.append(own[axis])
    return (extents, merged) if extents else ([1], [[0] for _ in strides])
