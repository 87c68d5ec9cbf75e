"""Runs the C++ header on arrays that are on a CUDA card. Nothing of CUDA is imported until a kernel is needed.

- `arrays.py` takes the arrays of a library, makes those of the results, and launches.
- `launch.py` knows arrays only by their addresses and `layout.py`'s forms. JAX enters there.
- `compiler.py` and `driver.py` are all that calls NVIDIA's libraries.
"""
