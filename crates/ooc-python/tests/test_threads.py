"""Each piece of work here would take minutes or hours, so a test ends only if it can be stopped."""

import signal
import subprocess
import sys

import pytest

# The second thread can print only while the first has let go of the GIL.
PROGRAM = """
import signal, threading, time, numpy as np, ooc_noise as on
signal.signal(signal.SIGINT, signal.default_int_handler)
dear = on.worley(metric="minkowski").fbm(octaves=32).fbm(octaves=32)
threading.Timer(0.5, print, ["running"], dict(flush=True)).start()
try:
    {}
except KeyboardInterrupt:
    print("stopped")
"""


@pytest.mark.parametrize(
    "work",
    [
        "dear.grid((300, 300, 300))",
        "dear.sample(*np.ix_(*[np.arange(300.0)] * 3))",
        "on.gaussian_field('matern', length=1, waves=65536).grid((8000, 8000))",
        "on.brownian_motion(10**7, paths=20, step=0.1, dtype='float32')",
        "on.Operator('ornstein_uhlenbeck').apply(np.zeros(999), steps=10**12)",
    ],
)
def test_other_threads_run_and_ctrl_c_stops_it(work):
    with subprocess.Popen(
        [sys.executable, "-c", PROGRAM.format(work)], stdout=subprocess.PIPE, text=True
    ) as child:
        try:
            assert child.stdout.readline() == "running\n"
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=120)[0] == "stopped\n"
            assert child.returncode == 0
        finally:
            child.kill()
