import os
import shlex
import subprocess

import numpy as np
import pytest


@pytest.fixture
def ooc(tmp_path):
    """Runs the Rust program, and gives the array that it writes."""

    def run(line):
        subprocess.run(
            [os.environ["OOC"], *shlex.split(line), "-o", "a.npy"], cwd=tmp_path, check=True
        )
        return np.load(tmp_path / "a.npy")

    return run


@pytest.fixture
def same_bits():
    def check(found, expected):
        found, expected = np.asarray(found), np.asarray(expected)
        assert (found.shape, found.dtype) == (expected.shape, expected.dtype)
        assert found.tobytes() == expected.tobytes()

    return check
