"""Timing as the Rust side does it."""

import sys
import time
from collections.abc import Callable, Mapping

Job = Callable[[], object]


def best_time(job: Job) -> float:
    times: list[float] = []
    while sum(times) < 0.12 or len(times) < 3:
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def report(workloads: Mapping[str, tuple[int, Callable[[], Job]]]) -> None:
    """Prints the ns for each sample of those named after `--time`. Each is a count and a set-up."""
    for name, (samples, prepare) in workloads.items():
        if name in sys.argv[2:]:
            print(f"{name}\t{best_time(prepare()) * 1e9 / samples}")
