"""Runs an exported shader on buffers of its own, as a code in another language would. It needs `pip install wgpu`.

    fermibose shader eos --fields pressure,sound_speed -o eos.wgsl
    python examples/wgpu_shader.py eos.wgsl

The comment at the top of eos.wgsl lists the bindings. Nothing here imports fermibose.
"""

import math
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import wgpu
from numpy.typing import ArrayLike, NDArray

WORKGROUP_SIZE = 256
# Four inputs come before the outputs. A fifth, the guess of the temperature, comes after them.
INPUT_BINDINGS = 4
PER_CELL, ONE_FOR_ALL = 0xFFFFFFFF, 0


def evaluate(
    shader: str | bytes, inputs: Sequence[ArrayLike], fields: int, widest_row: int = 65535
) -> tuple[NDArray[np.float32], NDArray[np.uint32]]:
    """Runs an f32 shader, in WGSL or SPIR-V. Each input is a column or one number. Gives fields and statuses."""
    device = wgpu.gpu.request_adapter_sync(power_preference="high-performance").request_device_sync()
    columns = [np.ascontiguousarray(values, dtype=np.float32) for values in inputs]
    columns += columns[:1] * (INPUT_BINDINGS - len(columns))
    cells = max(column.size for column in columns)

    # A dispatch is at most 65535 workgroups wide, so more cells take more rows.
    workgroups = math.ceil(cells / WORKGROUP_SIZE)
    width = min(workgroups, widest_row)
    masks = [PER_CELL if column.size == cells else ONE_FOR_ALL for column in columns]
    fifth_mask = masks[INPUT_BINDINGS] if len(masks) > INPUT_BINDINGS else 0
    settings = np.array([*masks[:INPUT_BINDINGS], cells, width * WORKGROUP_SIZE, 0, fifth_mask], dtype=np.uint32)

    usage = wgpu.BufferUsage
    outputs = device.create_buffer(size=4 * cells * fields, usage=usage.STORAGE | usage.COPY_SRC)
    statuses = device.create_buffer(size=4 * cells, usage=usage.STORAGE | usage.COPY_SRC)
    uniform = device.create_buffer_with_data(data=settings, usage=usage.UNIFORM)
    given = [device.create_buffer_with_data(data=column, usage=usage.STORAGE) for column in columns]
    buffers = [uniform, *given[:INPUT_BINDINGS], outputs, statuses, *given[INPUT_BINDINGS:]]

    kinds = ["uniform", *["read-only-storage"] * INPUT_BINDINGS, "storage", "storage", "read-only-storage"]
    layout = device.create_bind_group_layout(
        entries=[
            {"binding": binding, "visibility": wgpu.ShaderStage.COMPUTE, "buffer": {"type": kind}}
            for binding, kind in enumerate(kinds[: len(buffers)])
        ]
    )
    group = device.create_bind_group(
        layout=layout,
        entries=[{"binding": binding, "resource": {"buffer": buffer}} for binding, buffer in enumerate(buffers)],
    )
    pipeline = device.create_compute_pipeline(
        layout=device.create_pipeline_layout(bind_group_layouts=[layout]),
        compute={"module": device.create_shader_module(code=shader), "entry_point": "main"},
    )

    encoder = device.create_command_encoder()
    compute = encoder.begin_compute_pass()
    compute.set_pipeline(pipeline)
    compute.set_bind_group(0, group)
    compute.dispatch_workgroups(width, math.ceil(workgroups / width))
    compute.end()
    device.queue.submit([encoder.finish()])

    values = np.frombuffer(device.queue.read_buffer(outputs), dtype=np.float32)
    return values.reshape(fields, cells), np.frombuffer(device.queue.read_buffer(statuses), dtype=np.uint32)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    density = np.logspace(2, 9, 8)
    temperature, abar, zbar = 1e9, 12, 6
    shader = Path(sys.argv[1]).read_text(encoding="utf-8")
    (pressure, sound_speed), status = evaluate(shader, [density, temperature, abar, zbar], fields=2)
    print("density,pressure,sound_speed,status")
    for row in zip(density, pressure, sound_speed, status, strict=True):
        print(",".join(f"{value:.6g}" for value in row))


if __name__ == "__main__":
    main()
