"""Runs shaders on a Vulkan device, and holds them to the CPU's values. It takes files of cases."""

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
# Mesa's software device copies a constant table at each look-up, and then takes 20 times as long to
# compile. So only shaders of up to this inlined length run as they are, and the rest with variables.
LONGEST_WITH_CONSTANTS = 8000
AS_VARIABLES = {
    "wgsl": ("const ooc_", "var<private> ooc_"),
    "glsl": ("const uint ooc_", "uint ooc_"),
    "hlsl": ("const uint ooc_", "uint ooc_"),
}
GLSL_VERSIONS = ["330 core", "300 es"]


def uniforms(case: Case) -> list[str]:
    """The names of those that the shader takes. Each has a buffer of its own, from binding 2 on."""
    names = {"seed": "seed: vec2<u32>", "parameters": "parameters: noise_parameters"}
    return [name for name, argument in names.items() if argument in case["wgsl"]]


def declarations(case: Case, form: str, seed: str) -> str:
    kinds = {"seed": seed, "parameters": "noise_parameters"}
    return "\n".join(
        form.format(binding=binding, name=name, kind=kinds[name])
        for binding, name in enumerate(uniforms(case), 2)
    )


def statements(case: Case, vector: str) -> tuple[str, list[str]]:
    """The point of invocation i, and an expression for each column of the results."""
    axes, components = len(case["points"][0]), case["components"]
    parts = ", ".join(f"points[{axes}u * i + {axis}u]" for axis in range(axes))
    point = parts if axes == 1 else f"{vector.format(axes)}({parts})"
    given, columns = ", ".join(["p", *uniforms(case)]), len(case["runs"][0]["values"][0])
    calls = [(f"noise({given})", components), (f"noise_gradient({given})", columns - components)]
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
    point, columns = statements(case, "vec{}<f32>")
    form = "@group(0) @binding({binding}) var<uniform> {name}: {kind};"
    return f"""{case["wgsl"]}
@group(0) @binding(0) var<storage, read> points: array<f32>;
@group(0) @binding(1) var<storage, read_write> results: array<f32>;
{declarations(case, form, "vec2<u32>")}
@compute @workgroup_size(8) fn main(@builtin(global_invocation_id) id: vec3<u32>) {{
    let i = id.x; let p = {point}; {stores(columns)}
}}"""


def glsl(case: Case) -> str:
    point, columns = statements(case, "vec{}")
    kind = point.split("(")[0] if point.startswith("vec") else "float"
    form = "layout(set = 0, binding = {binding}) uniform Block{binding} {{ {kind} {name}; }};"
    return f"""#version 450
{case["glsl"]}
layout(set = 0, binding = 0) readonly buffer Points {{ float points[]; }};
layout(set = 0, binding = 1) buffer Results {{ float results[]; }};
{declarations(case, form, "uvec2")}
layout(local_size_x = 8) in;
void main() {{ uint i = gl_GlobalInvocationID.x; {kind} p = {point}; {stores(columns)} }}"""


def hlsl(case: Case) -> bytes:
    """As SPIR-V, from Khronos's compiler. The text is there twice, as an engine may include it."""
    point, columns = statements(case, "float{}")
    kind = point.split("(")[0] if point.startswith("float") else "float"
    form = "[[vk::binding({binding})]] cbuffer Block{binding} {{ {kind} {name}; }};"
    text = f"""{case["hlsl"] * 2}
[[vk::binding(0)]] StructuredBuffer<float> points;
[[vk::binding(1)]] RWStructuredBuffer<float> results;
{declarations(case, form, "uint2")}
[numthreads(8, 1, 1)] void main(uint3 id : SV_DispatchThreadID) {{
    uint i = id.x; {kind} p = {point}; {stores(columns)}
}}"""
    with tempfile.NamedTemporaryFile() as file:
        glslang("HLSL", text, ["-S", "comp", "-D", "-V", "-Od", "-e", "main", "-o", file.name])
        return file.read()


def glslang(language: str, text: str, options: list[str]) -> None:
    command = ["glslangValidator", "--stdin", *options]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise ValueError(f"{language} is refused: {done.stdout}")


def validate(source: str, version: str) -> None:
    """Khronos's own compiler takes it as part of a fragment shader."""
    glslang(f"GLSL {version}", f"#version {version}\n{source}\nvoid main() {{}}\n", ["-S", "frag"])


def software_device() -> wgpu.GPUDevice:
    # Mesa complains if this is not set, though it draws to no screen.
    os.environ.setdefault("XDG_RUNTIME_DIR", tempfile.gettempdir())
    # Each shader runs on 64 points, so optimising its machine code would take most of the time.
    os.environ.setdefault("GALLIVM_PERF", "nopt")
    return wgpu.gpu.request_adapter_sync(force_fallback_adapter=True).request_device_sync()


def run_all(device: wgpu.GPUDevice, source: str | bytes, case: Case) -> list[Table]:
    """The results of each run, from one compiled shader."""
    # The label tells wgpu the stage of a shader in GLSL.
    module = device.create_shader_module(label="comp", code=source)
    pipeline = device.create_compute_pipeline(
        layout="auto", compute={"module": module, "entry_point": "main"}
    )
    return [dispatch(device, pipeline, case, run) for run in case["runs"]]


def uniform_bytes(run: Case, name: str) -> bytes:
    if name == "seed":
        data = int(run["seed"]).to_bytes(8, "little")
    else:
        data = np.array(run["parameters"], np.float32).tobytes()
    return data + bytes(-len(data) % 16)


def dispatch(
    device: wgpu.GPUDevice, pipeline: wgpu.GPUComputePipeline, case: Case, run: Case
) -> Table:
    points, shape = np.array(case["points"], np.float32, order="C"), np.shape(run["values"])
    usage = wgpu.BufferUsage.STORAGE | wgpu.BufferUsage.UNIFORM | wgpu.BufferUsage.COPY_SRC
    contents = [points.tobytes(), np.full(shape, np.nan, np.float32).tobytes()]
    contents += [uniform_bytes(run, name) for name in uniforms(case)]
    buffers = [device.create_buffer_with_data(data=data, usage=usage) for data in contents]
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


def compare(case: Case, run: Case, found: Table) -> tuple[float, int]:
    """The worst error as a share of its tolerance, and how many values lie at steps."""
    values, components = np.array(run["values"]), case["components"]
    tolerances = np.empty(values.shape[1])
    span = max(run["range"], float(np.ptp(values[:, :components])))
    rounding = 1e-6 * np.abs(values).max() + 1e-30
    tolerances[:components] = VALUE_TOLERANCES[case["slope_depth"]] * span + rounding
    if values.shape[1] > components:
        steepest = max(span, float(np.ptp(values[:, components:])))
        tolerances[components:] = GRADIENT_TOLERANCES[case["slope_depth"]] * steepest + rounding
    moved = np.abs(np.array(run["nudged"], float) - values).max(axis=0)
    is_steady = moved <= tolerances / 2
    errors = np.nan_to_num(np.abs(found - values) / tolerances, nan=np.inf)
    return float(errors[is_steady].max(initial=0)), int((~is_steady).sum())


def main(paths: list[str]) -> None:
    cases: list[Case] = [case for path in paths for case in json.loads(Path(path).read_text())]
    device = software_device()
    faults, worst, at_steps, total = 0, 0.0, 0, 0
    for case in cases:
        for version in GLSL_VERSIONS:
            validate(case["glsl"], version)
        if case["length"] > LONGEST_WITH_CONSTANTS:
            case |= {name: case[name].replace(*change) for name, change in AS_VARIABLES.items()}
        for name, source in (("WGSL", wgsl(case)), ("GLSL", glsl(case)), ("HLSL", hlsl(case))):
            for run, found in zip(case["runs"], run_all(device, source, case), strict=True):
                error, skipped = compare(case, run, found)
                worst, at_steps, total = max(worst, error), at_steps + skipped, total + found.size
                if error > 1:
                    faults += 1
                    where = f"{len(case['points'][0])}-D, seed {run['seed']}, {run['parameters']}"
                    print(f"{name} is off by {error:.3g} tolerances in {where}: {case['recipe']}")
    runs = sum(len(case["runs"]) for case in cases)
    print(f"{len(cases)} recipes in {runs} runs, in 3 languages on {device.adapter.info['device']}")
    print(f"the worst error is {worst:.2g} of its tolerance; {at_steps} of {total} lie at steps")
    if faults or at_steps > MOST_AT_STEPS * total:
        sys.exit("the shaders disagree with the CPU")


if __name__ == "__main__":
    main(sys.argv[1:])
