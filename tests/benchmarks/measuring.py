"""Timing and memory, for the benchmarks."""

import os
import statistics
import subprocess
import time


def median_times(rounds, *jobs):
    """The jobs take turns, so that whatever else the machine is doing falls on all alike."""
    times = [[] for _ in jobs]
    for _ in range(rounds):
        for job, taken in zip(jobs, times, strict=True):
            start = time.perf_counter()
            job()
            taken.append(time.perf_counter() - start)
    return list(map(statistics.median, times))


def run(*command, status=0):
    """Seconds, and the peak memory in MB of the command's largest process."""
    start = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, ending, usage = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(ending) == status, command
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def report(name, value, target, detail=""):
    sign, limit = target
    is_met = value <= limit if sign == "≤" else value >= limit
    print(
        f"{'ok  ' if is_met else 'MISS'} {name}: {value:.3g} (target {sign} {limit}) {detail}",
        flush=True,
    )
