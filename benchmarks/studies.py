"""Whole studies: the cost of planning one, growth with size, and how well the procedures estimate."""
from typing import Any, Callable, Iterator

from harness import Measured, Row, duration, limen, write_json
from peers import write_votes

PEST = {"type": "pest", "start": 0.16}


def protocol(conditions: int, procedure: dict[str, Any], repeats: int = 1) -> str:
    return write_json("study.json", {
        "stimulus": {"type": "grating", "size_deg": 0.5}, "procedure": procedure, "repeats": repeats,
        "conditions": [{"name": f"c{i}", "masker.contrast": 0.1 * i / conditions} for i in range(conditions)]})


def model(slope: float = 3.5) -> str:
    return write_json("model.json", {"type": "psychometric", "threshold": 0.04, "slope": slope, "lapse": 0.01,
                                     "conditions": {"c1": {"threshold": 0.052}}})


def power() -> Iterator[Row]:
    ours = limen(f"power {protocol(5, PEST)} --model {model()} --studies 1000 --observers 6 --repeats 2")
    yield Row("1,000 PEST studies (6 observers, 5 conditions, 2 repeats), analysed",
              f"{duration(ours.seconds)}, {ours.megabytes:.0f} MB", "", "", "under 60 s and 500 MB",
              ours.seconds < 60 and ours.megabytes < 500)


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


def statistics() -> str:
    """The two tables of docs/analysis.md."""
    def simulate(procedure: dict[str, Any], slope: float, repeats: int) -> Any:
        return limen(f"power {protocol(2, procedure)} --model {model(slope)} --studies 500 --observers 1,6 "
                     f"--repeats {repeats}").document()

    quest = {"type": "quest_plus", "trials": 80}
    text = ("| Procedure | Slope | Tracks | Threshold, 1 observer | Elevation, 1 observer | Elevation, 6 observers "
            "| Mean threshold, 6 observers |\n|---|---|---|---|---|---|---|\n")
    for name, procedure in (("PEST", PEST), ("QUEST+", quest)):
        for slope, repeats in ((3.5, 1), (3.5, 2), (2, 2), (6, 2)):
            found = simulate(procedure, slope, repeats)
            cells = [found["estimates"][0], *found["power"], found["estimates"][2]]
            text += f"| {name} | {slope} | {repeats} | " + " | ".join(f"{c['coverage']:.1%}" for c in cells) + " |\n"

    text += "\n| Procedure | Bias at 80 trials | RMS error at 80 | RMS error at 160 |\n|---|---|---|---|\n"
    rivals: dict[str, Callable[[int], dict[str, Any]]] = {
        "PEST with `fixed_trials`": lambda n: PEST | {"fixed_trials": n},
        "QUEST+": lambda n: quest | {"trials": n},
        "3-down 1-up": lambda n: {"type": "up_down", "start": 0.16, "min_reversals": 3, "min_trials": n},
        "Weighted up-down": lambda n: {"type": "up_down", "start": 0.16, "min_reversals": 3, "min_trials": n,
                                       "n_down": 1, "up_factor": 3, "steps": [0.5, 0.25, 0.125]},
        "Constant, 8 levels from 0.01 to 0.11": lambda n: {
            "type": "constant", "levels": [0.01 * 2 ** (i / 2) for i in range(8)], "trials_per_level": n // 8}}
    for name, of_length in rivals.items():
        short, long = (simulate(of_length(n), 3.5, 1)["single_observer"][0] for n in (80, 160))
        text += f"| {name} | {short['bias']:+.1f}% | {short['rms_error']:.1f}% | {long['rms_error']:.1f}% |\n"
    return text
