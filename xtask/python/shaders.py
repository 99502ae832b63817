"""Runs shaders on a Vulkan device, and holds them to the CPU's values. It takes a file of cases."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import wgpu
from numpy.typing import NDArray

Case = dict[str, Any]
Table = NDArray[np.float32]

# As shares of the range, by how often slopes have been taken: of values, and of gradients.
# From the second time on, both sides take differences, which magnify rounding.
VALUE_TOLERANCES = [1e-4, 1e-4, 1e-2]
GRADIENT_TOLERANCES = [1e-3, 3e-2]
# At most this share of all comparisons may be left out for lying at a step.
MOST_AT_STEPS = 0.1
GLSL_VERSIONS = ["330 core", "300 es"]


def statements(case: Case, floats: str) -> tuple[str, list[str]]:
    """The point of invocation i, and an expression for each column of the results."""
    axes, components = len(case["points"][0]), case["components"]
    parts = ", ".join(f"points[{axes}u * i + {axis}u]" for axis in range(axes))
    point = parts if axes == 1 else f"vec{axes}{floats}({parts})"
    calls = [("noise(p)", components), ("noise_gradient(p)", len(case["values"][0]) - components)]
    return point, [
        call if count == 1 else f"{call}[{index}]"
        for call, count in calls
        for index in range(count)
    ]


def stores(columns: list[str]) -> str:
    return "".join(
        f"results[{len(columns)}u * i + {index}u] = {column};"
        for index, column in enumerate(columns)
    )


def wgsl(case: Case) -> str:
    point, columns = statements(case, "<f32>")
    return f"""{case["wgsl"]}
@group(0) @binding(0) var<storage, read> points: array<f32>;
@group(0) @binding(1) var<storage, read_write> results: array<f32>;
@compute @workgroup_size(8) fn main(@builtin(global_invocation_id) id: vec3<u32>) {{
    let i = id.x; let p = {point}; {stores(columns)}
}}"""


def glsl(case: Case) -> str:
    point, columns = statements(case, "")
    kind = point.split("(")[0] if point.startswith("vec") else "float"
    return f"""#version 450
{case["glsl"]}
layout(set = 0, binding = 0) readonly buffer Points {{ float points[]; }};
layout(set = 0, binding = 1) buffer Results {{ float results[]; }};
layout(local_size_x = 8) in;
void main() {{ uint i = gl_GlobalInvocationID.x; {kind} p = {point}; {stores(columns)} }}"""


def validate(source: str, version: str) -> None:
    """Khronos's own compiler takes it as part of a fragment shader."""
    text = f"#version {version}\n{source}\nvoid main() {{}}\n"
    command = ["glslangValidator", "--stdin", "-S", "frag"]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise ValueError(f"GLSL {version} is refused: {done.stdout}")


def software_device() -> wgpu.GPUDevice:
    # Mesa complains if this is not set, though it draws to no screen.
    os.environ.setdefault("XDG_RUNTIME_DIR", tempfile.gettempdir())
    # Each shader runs on 64 points, so optimising its machine code would take most of the time.
    os.environ.setdefault("GALLIVM_PERF", "nopt")
    return wgpu.gpu.request_adapter_sync(force_fallback_adapter=True).request_device_sync()


def run(device: wgpu.GPUDevice, source: str, case: Case) -> Table:
    points, shape = np.array(case["points"], np.float32, order="C"), np.shape(case["values"])
    usage = wgpu.BufferUsage.STORAGE | wgpu.BufferUsage.COPY_SRC
    buffers = [
        device.create_buffer_with_data(data=data, usage=usage)
        for data in (points, np.full(shape, np.nan, np.float32))
    ]
    # The label tells wgpu the stage of a shader in GLSL.
    module = device.create_shader_module(label="comp", code=source)
    pipeline = device.create_compute_pipeline(
        layout="auto", compute={"module": module, "entry_point": "main"}
    )
    entries = [{"binding": i, "resource": {"buffer": b}} for i, b in enumerate(buffers)]
    group = device.create_bind_group(layout=pipeline.get_bind_group_layout(0), entries=entries)
    encoder = device.create_command_encoder()
    work = encoder.begin_compute_pass()
    work.set_pipeline(pipeline)
    work.set_bind_group(0, group)
    work.dispatch_workgroups(len(points) // 8)
    work.end()
    device.queue.submit([encoder.finish()])
    return np.frombuffer(device.queue.read_buffer(buffers[1]), np.float32).reshape(shape)


def compare(case: Case, found: Table) -> tuple[float, int]:
    """The worst error as a share of its tolerance, and how many values lie at steps."""
    values, components = np.array(case["values"]), case["components"]
    tolerances = np.empty(values.shape[1])
    span = max(case["range"], float(np.ptp(values[:, :components])))
    rounding = 1e-6 * np.abs(values).max() + 1e-30
    tolerances[:components] = VALUE_TOLERANCES[case["slope_depth"]] * span + rounding
    if values.shape[1] > components:
        steepest = max(span, float(np.ptp(values[:, components:])))
        tolerances[components:] = GRADIENT_TOLERANCES[case["slope_depth"]] * steepest + rounding
    moved = np.abs(np.array(case["nudged"], float) - values).max(axis=0)
    is_steady = moved <= tolerances / 2
    errors = np.nan_to_num(np.abs(found - values) / tolerances, nan=np.inf)
    return float(errors[is_steady].max(initial=0)), int((~is_steady).sum())


def main(path: Path) -> None:
    cases: list[Case] = json.loads(path.read_text())
    device = software_device()
    faults, worst, at_steps, total = 0, 0.0, 0, 0
    for case in cases:
        for version in GLSL_VERSIONS:
            validate(case["glsl"], version)
        for language in (wgsl, glsl):
            found = run(device, language(case), case)
            error, skipped = compare(case, found)
            worst, at_steps, total = max(worst, error), at_steps + skipped, total + found.size
            if error > 1:
                faults += 1
                where = f"{len(case['points'][0])}-D, seed {case['seed']}: {case['recipe']}"
                print(f"{language.__name__} is off by {error:.3g} tolerances in {where}")
    print(f"{len(cases)} recipes in both languages on {device.adapter.info['device']}")
    print(f"the worst error is {worst:.2g} of its tolerance; {at_steps} of {total} lie at steps")
    if faults or at_steps > MOST_AT_STEPS * total:
        sys.exit("the shaders disagree with the CPU")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
