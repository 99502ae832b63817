"""Ctrl-C and threads, each in an interpreter of its own."""

import signal
import subprocess
import sys

import pytest

# Each piece of work would take minutes or hours, so a test ends only if it can be stopped.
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
        "on.brownian_motion(10**7, paths=20, step=0.1, seed=7, dtype='float32')",
        "on.Operator('ornstein_uhlenbeck').apply(np.zeros(999), steps=10**12)",
        "on.solve_sde(lambda x, t: -x, lambda x, t: 1, 0, [0, 1], dt=1e-12)",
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


def run(program):
    return subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, timeout=300, check=False
    )


SLOW = "slow = on.value(cubic=True).fbm(octaves=32, lacunarity=1.1).fbm(octaves=15).equalise()"


@pytest.mark.parametrize("work", ["slow.sample(1, 2, 3, 4)", "on.Operator(slow)"])
def test_ctrl_c_stops_the_building_of_a_chain(work):
    done = run(f"""
import signal, time, ooc_noise as on
{SLOW}
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.02)
try:
    {work}
except KeyboardInterrupt:
    before = time.process_time()
    time.sleep(0.2)
    print("still building" if time.process_time() > before + 0.005 else "it was over")
""")
    assert done.stdout == "still building\n"


@pytest.mark.parametrize(
    "work",
    [
        "on.worley().fbm(octaves=32).grid((300, 300, 300))",
        "on.brownian_motion(10**7, step=0.1, seed=7)",
        "on.solve_sde(lambda x, t: -x, lambda x, t: 1, 0, [0, 1], dt=1e-12)",
    ],
)
def test_a_daemon_thread_at_work_ends_quietly_with_the_interpreter(work):
    done = run(f"""
import sys, threading, time, ooc_noise as on
class Lingering:
    def __del__(self, sleep=time.sleep):
        sleep(0.5)
sys.modules["lingering"] = Lingering()
threading.Thread(target=lambda: {work}, daemon=True).start()
# Exit before it has first listened for Ctrl-C.
time.sleep(0.05)
""")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_thread_with_a_small_stack_gets_the_same_values():
    done = run("""
import pickle, threading, numpy as np, ooc_noise as on
def work():
    deep = on.simplex().fbm()
    for _ in range(14):
        deep = on.perlin().add(deep).abs()
    deep = pickle.loads(pickle.dumps(deep))
    soil = on.gaussian_field("matern", length=3, waves=50)
    results = [
        len(repr(deep)),
        deep.grid((3, 9, 99)),
        deep.sample(0.3, 0.4),
        *deep.sample_with_gradient(0.3, 0.4),
        *deep.sample_with_gradient(np.arange(99) / 7, 0.4),
        soil.grid((9, 99)),
        soil.exact_grid((9, 9)),
        on.fractional_gaussian_noise(999, hurst=0.8, seed=7),
        on.Operator(deep, seed=7).apply(np.zeros((9, 99))),
        on.solve_sde(lambda x, t: deep.sample(x, t), lambda x, t: 1, 0, [0, 0.1], seed=7),
    ]
    print([float(np.sum(result)) for result in results])
work()
threading.stack_size(128 * 1024)
threading.Thread(target=work).start()
""")
    assert (done.returncode, done.stderr) == (0, "")
    large, small = done.stdout.splitlines()
    assert small == large
