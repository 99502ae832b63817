"""Runs a shader on a grid. It takes the WGSL file, the step, and the CPU's `.npy` of that grid.

It writes both pictures to a folder, on one scale, and prints how far apart the values are.
"""

import sys
from pathlib import Path

import numpy as np
from PIL import Image
from shaders import run_all, software_device, wgsl


def main(shader: Path, step: float, array: Path, folder: Path) -> None:
    cpu = np.load(array)
    points = np.indices(cpu.shape)[::-1].reshape(2, -1).T * step
    case = {
        "wgsl": shader.read_text(),
        "points": points,
        "runs": [{"values": cpu.reshape(-1, 1)}],
        "components": 1,
    }
    found = run_all(software_device(), wgsl(case), case)[0].reshape(cpu.shape)
    for name, values in (("cpu", cpu), ("shader", found)):
        levels = np.clip((values - cpu.min()) / np.ptp(cpu), 0, 1)
        Image.fromarray(np.round(255 * levels).astype(np.uint8)).save(folder / f"{name}.png")
    print(f"the shader is within {np.abs(found - cpu).max() / np.ptp(cpu):.1e} of the range")


if __name__ == "__main__":
    main(Path(sys.argv[1]), float(sys.argv[2]), Path(sys.argv[3]), Path(sys.argv[4]))
