"""Runs and times limen, its benchmark program and other commands, in a scratch folder."""
import contextlib
import ctypes
import json
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Callable, Iterator, Sequence

BUILD = Path(__file__).resolve().parent.parent / "build"


@dataclass
class Row:
    work: str
    ours: str
    peer: str
    ratio: str
    target: str
    met: bool


@dataclass
class Measured:
    seconds: float
    megabytes: float
    output: str

    def document(self) -> Any:
        return json.loads(self.output)


def run(command: Sequence[str | Path], repeats: int = 1) -> Measured:
    """The fastest of some runs, with the most memory that it held."""
    best = Measured(float("inf"), 0, "")
    for _ in range(repeats):
        start = time.perf_counter()
        finished = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", "memory.txt", *command], stdout=subprocess.PIPE,
                                  stderr=subprocess.PIPE, text=True)
        seconds = time.perf_counter() - start
        if finished.returncode != 0:
            raise SystemExit(f"{command} failed: {finished.stderr}")
        if seconds < best.seconds:
            best = Measured(seconds, int(Path("memory.txt").read_text()) * 1024 / 1e6, finished.stdout)
    return best


def limen(arguments: str, repeats: int = 1) -> Measured:
    return run([BUILD / "limen", *arguments.split(), "--json"], repeats)


def native(name: str, repeats: int = 5) -> dict[str, Any]:
    """The fastest repetition of one of limen's own benchmarks, with its time in `seconds`."""
    measured = run([BUILD / "benchmarks/limen_benchmarks", f"--benchmark_filter=^{name}", "--benchmark_format=json",
                    f"--benchmark_repetitions={repeats}"])
    runs = [each for each in measured.document()["benchmarks"] if each["run_type"] == "iteration"]
    best: dict[str, Any] = min(runs, key=lambda each: float(each["real_time"]))
    return best | {"seconds": best["real_time"] / 1e9, "megabytes": measured.megabytes}


def fastest(work: Callable[[], object], calls: int = 1, repeats: int = 5) -> float:
    """Seconds for one call, as the best of some means."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        for _ in range(calls):
            work()
        times.append((time.perf_counter() - start) / calls)
    return min(times)


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def faster(work: str, ours_s: float, peer_s: float, target: float) -> Row:
    return Row(work, duration(ours_s), duration(peer_s), f"{peer_s / ours_s:.3g}x faster", f"{target:g}x",
               peer_s / ours_s >= target)


def require_agreement(work: str, agrees: bool) -> None:
    if not agrees:
        raise SystemExit(f"{work}: limen and its peer disagree")


def write_json(name: str, value: object) -> str:
    Path(name).write_text(json.dumps(value))
    return name


def keep_freed_memory() -> None:
    """Spares the peers a page fault for each page of each new array, as limen's reused buffers spare it."""
    m_trim_threshold, m_mmap_threshold = -1, -3
    ctypes.CDLL(None).mallopt(m_trim_threshold, 1 << 30)
    ctypes.CDLL(None).mallopt(m_mmap_threshold, 32 << 20)


@contextlib.contextmanager
def one_processor() -> Iterator[None]:
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


@contextlib.contextmanager
def x_server() -> Iterator[None]:
    with subprocess.Popen("Xvfb -displayfd 1 -noreset -nolisten tcp -screen 0 1920x1080x24".split(), text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        assert server.stdout is not None
        os.environ["DISPLAY"] = ":" + server.stdout.readline().strip()
        try:
            yield
        finally:
            server.terminate()
