"""Whole studies: the cost of planning one, the speed of inference, and growth with size."""
from typing import Any, Callable, Iterator

from harness import Measured, Row, duration, limen, native, write_json
from peers import write_votes

PEST = {"type": "pest", "start": 0.16}


def protocol(conditions: int, procedure: dict[str, Any], repeats: int = 1, task: str = "2afc") -> str:
    return write_json("study.json", {
        "stimulus": {"type": "grating", "size_deg": 0.5}, "procedure": procedure, "repeats": repeats,
        "task": {"type": task},
        "conditions": [{"name": f"c{i}", "masker.contrast": 0.1 * i / conditions} for i in range(conditions)]})


def model(slope: float = 3.5, second_slope: float = 3.5, lapse: float = 0.01, elevation: float = 1.3) -> str:
    return write_json("model.json", {
        "type": "psychometric", "threshold": 0.04, "slope": slope, "lapse": lapse, "false_alarm": 0.05,
        "conditions": {"c1": {"threshold": 0.04 * elevation, "slope": second_slope}}})


def power() -> Iterator[Row]:
    limen("new figure6 figure6")
    ours = limen("power figure6/protocol.json --model figure6/model.json --studies 1000 --observers 6 --repeats 2")
    yield Row("1,000 simulated figure6 studies of 6 observers, analysed",
              f"{duration(ours.seconds)}, {ours.megabytes:.0f} MB", "", "", "under 5 minutes and 500 MB",
              ours.seconds < 300 and ours.megabytes < 500)


def inference() -> Iterator[Row]:
    for number, name in enumerate(("joint", "joint with smooth_over", "joint with a form", "PEST")):
        if name != "PEST":
            seconds = native(f"joint_run/{number}", 2)["slowest_s"]
            yield Row(f"The slowest choice of a trial among 30 conditions: {name}", duration(seconds), "", "",
                      "under 20 ms", seconds < 0.02)
        seconds = native(f"twelve_observers/{number}", 2)["seconds"]
        yield Row(f"Analysing 12 observers by 30 conditions, before figures: {name}", duration(seconds), "", "",
                  "under 2 s", seconds < 2)


def growth() -> Iterator[Row]:
    def study(conditions: int, repeats: int) -> Measured:
        out = f"runs-{conditions}-{repeats}"
        simulated = limen(f"simulate {protocol(conditions, PEST, repeats)} --display nominal --model {model()} "
                          f"--observers 6 --out {out}")
        analysed = limen(f"analyze {out}")
        return Measured(simulated.seconds + analysed.seconds, max(simulated.megabytes, analysed.megabytes), "")

    def preview(factor: int) -> Measured:
        write_json("patch.json", {"stimulus": {"rms_contrast": 0.06, "size_deg": 2.8 * factor ** 0.5},
                                  "task": {"type": "2ifc"}})
        return limen("preview patch.json --display nominal --out preview", 2)

    works: dict[str, Callable[[int], Measured]] = {
        "trials (simulate and analyze, from 9,000)": lambda factor: study(5, 4 * factor),
        "conditions (simulate and analyze, from 20)": lambda factor: study(20 * factor, 1),
        "votes (scores, from a million)": lambda factor: limen("scores " + write_votes("votes.csv", 5000 * factor), 2),
        "pixels (preview, from 317x317)": preview}
    for name, work in works.items():
        small, large = work(1), work(10)
        time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
        yield Row(f"Ten times the {name}", duration(large.seconds), duration(small.seconds),
                  f"{time:.2g}x time, {memory:.2g}x memory", "at most 12x", max(time, memory) <= 12)
