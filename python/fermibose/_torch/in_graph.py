"""What only a trace of `torch.compile` needs. To import this imports the compiler, which takes seconds."""

import torch
from torch.fx.experimental.symbolic_shapes import guard_scalar

from .._request import Request
from . import autograd

# It cannot trace a function that has a rule for forward mode, so it is told to take ours whole.
fields = torch.compiler.allow_in_graph(autograd.fields)


def with_fixed_numbers(request: Request) -> Request:
    """The compiler makes a symbol of a number that has changed between calls. An option such as the floor must be known."""
    return Request(*[guard_scalar(option) if isinstance(option, float | int) else option for option in request])
