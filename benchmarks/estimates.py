"""How well the procedures and the posterior estimate, on simulated observers: the tables of docs/thresholds.md."""
import json
import math
from pathlib import Path
from typing import Any

from harness import limen, write_json
from studies import PEST, model, protocol

Keys = dict[str, Any]

QUEST = {"type": "quest_plus", "trials": 80}
CONSTANT = {"type": "constant", "levels": [0.01 * 2 ** (i / 2) for i in range(8)], "trials_per_level": 10}
PROCEDURES: dict[str, Keys] = {"PEST": PEST, "QUEST+": QUEST, "Up-down": {"type": "up_down"}, "Constant": CONSTANT,
                               "Joint": {"type": "joint", "trials": 160}}
# The slopes of the two conditions, and the lapse rate.
EQUAL_SLOPES = [(1.3, 1.3, 0.01), (2, 2, 0), (3.5, 3.5, 0.01), (3.5, 3.5, 0.05), (6, 6, 0), (6, 6, 0.05)]
UNEQUAL_SLOPES = [(3.5, 1.3, 0.01), (2, 6, 0.02)]


def simulate(study: str, observer: str, panels: str, studies: int, repeats: int = 1) -> Any:
    return limen(f"power {study} --model {observer} --studies {studies} --observers {panels} "
                 f"--repeats {repeats}").document()


def span(values: list[float]) -> str:
    low, high = round(100 * min(values)), round(100 * max(values))
    return f"{low}%" if low == high else f"{low} to {high}%"


def coverage() -> str:
    text = ("| Procedure | Task | Slopes | Threshold, 1 observer | Elevation, 1 observer | Threshold, 6 observers "
            "| Elevation, 6 observers |\n|---|---|---|---|---|---|---|\n")
    false_positives = []
    for task in ("2afc", "yes_no"):
        for name, procedure in PROCEDURES.items():
            study = protocol(2, procedure, task=task)
            for label, cases in (("Equal", EQUAL_SLOPES), ("Unequal", UNEQUAL_SLOPES)):
                found = [simulate(study, model(*case), "1,6", 400) for case in cases]
                cells = [span([row["coverage"] for each in found for row in each[table] if row["observers"] == panel])
                         for panel in (1, 6) for table in ("estimates", "power")]
                text += f"| {name} | `{task}` | {label} | " + " | ".join(cells) + " |\n"
            false_positives += [row["power"] for row in simulate(study, model(elevation=1), "1,6", 400)["power"]]
    shifted = write_json("criterion.json", {"type": "psychometric", "threshold": 0.04, "lapse": 0.01,
                                            "false_alarm": 0.02, "conditions": {"c1": {"false_alarm": 0.2}}})
    row = simulate(protocol(2, {"type": "pest", "fixed_trials": 100}, task="yes_no"), shifted, "8", 2000)["power"][0]
    return text + (f"\nStudies that find an effect where there is none: {span(false_positives)}; "
                   f"with false alarms of 2% and 20%, {row['power']:.1%}.\n")


def root_mean_square(rows: list[Keys], key: str) -> float:
    return math.sqrt(sum(row[key] ** 2 for row in rows) / len(rows))


def summary(name: str, rows: list[Keys], trials: float) -> str:
    return (f"| {name} | {trials:,.0f} | {root_mean_square(rows, 'rms_error'):.1f}% "
            f"| {max(row['rms_error'] for row in rows):.1f}% | {root_mean_square(rows, 'interval_width'):.0f}% "
            f"| {span([row['coverage'] for row in rows])} |\n")


def accuracy() -> str:
    text = "| Design | Trials | RMS error | In the worst condition | Interval | Coverage |\n|---|---|---|---|---|---|\n"
    rising = write_json("rising.json", {"type": "psychometric", "lapse": 0.01, "conditions": {
        f"c{i}": {"threshold": 0.04 + 0.004 * i} for i in range(6)}})
    rivals: dict[str, Keys] = {
        "QUEST+": QUEST, "PEST with `fixed_trials`": PEST | {"fixed_trials": 80},
        "3-down 1-up": {"type": "up_down", "start": 0.16, "min_reversals": 3, "min_trials": 80},
        "8 constant levels": CONSTANT, "`joint`": {"type": "joint", "trials": 480, "goal": "thresholds"}}
    for name, procedure in rivals.items():
        rows = simulate(protocol(6, procedure), rising, "1", 1000)["estimates"]
        text += summary(f"Six thresholds, by {name}", rows, rows[0]["trials"])

    for example in ("figure6", "figure6-joint", "quick-csf"):
        limen(f"new {example} examples/{example}")
    smooth = json.loads(Path("examples/figure6-joint/protocol.json").read_text())
    plain = write_json("plain.json", smooth | {"procedure": {"type": "joint", "trials": 600}})
    for name, study, repeats in (("by PEST", "examples/figure6/protocol.json", 2), ("by `joint`", plain, 1),
                                 ("with `smooth_over`", "examples/figure6-joint/protocol.json", 1)):
        rows = simulate(study, "examples/figure6/model.json", "1", 600, repeats)["power"]
        text += summary(f"The elevations of `figure6`, {name}", rows, rows[0]["trials"])
    rows = simulate("examples/quick-csf/protocol.json", "examples/quick-csf/model.json", "1", 200)["estimates"]
    return text + summary("The thresholds of `quick-csf`", rows, rows[0]["trials"])


def statistics() -> str:
    return coverage() + "\n" + accuracy()
