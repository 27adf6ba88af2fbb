#!/usr/bin/python3
"""Fits the standard visibility model to published thresholds, and writes its parameters into the source.

Usage: scripts/fit_standard_model.py DATA OUT [--limen PROGRAM] [--stimuli-only]

DATA holds modelfest_stimuli.csv with its two pictures, csf_gabors.csv and masking_curves.csv; docs/visibility.md says
where they come from. OUT gets a protocol for each experiment, the tables of thresholds, and the reports of both fits.
Build the program again afterwards.
"""
import argparse
import csv
import json
import subprocess
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import special

Row = dict[str, Any]
Pattern = NDArray[np.float64]

ROOT = Path(__file__).resolve().parent.parent
NOMINAL_PIXEL_CM = 2.54 / 96

# What is fitted, and where each search starts.
SENSITIVITY_TERMS = {
    "a_sensitivity": 450, "a_cutoff_cpd": 15, "a_inhibition_cpd": 2, "a_uniform_share": 0.1, "a_dim_cd_m2": 25,
    "a_dim_exponent": 2, "a_bright_cd_m2": 1000, "a_luminance_exponent": 0.5, "cr1_sensitivity": 500,
    "cr1_cutoff_cpd": 20, "cr2_sensitivity": 70, "cr2_cutoff_cpd": 100, "colour_inhibition_cpd": 0.15,
    "colour_dim_cd_m2": 500, "colour_dim_exponent": 0.5, "colour_bright_cd_m2": 3000, "colour_luminance_exponent": 0.3,
    "cutoff_exponent": 1, "pooling_exponent": 3, "colour_pooling_exponent": 2.5, "window_deg": 2.5,
    "cr2_window_deg": 0.5, "window_ratio": 0.25}
MASKING_TERMS = {"masking_exponent": 0.9, "noise_masking": 15, "pedestal_masking": 3}

# The sets contradict each other by far more than their own errors, so these are weights and not measurements. They were
# chosen to keep each set's RMS error at or near that of the best published model for it.
SE_DB = {"modelfest": 0.75, "colorfest": 1.2, "hdr_csf": 1.72, "kim2013": 2.05, "hdrvdp_csf": 5.9,
         "foley1994": 1.0, "gegenfurtner_kiper1992": 1.0}


def rows_of(path: Path) -> list[Row]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def write_rows(path: Path, rows: list[Row]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def modelfest_pattern(row: Row, data: Path) -> Pattern:
    """256 pixels square, at 120 pixels a degree, with y downward."""
    down, across = np.mgrid[-128:128, -128:128]
    x, y = across / 120, down / 120
    frequency = float(row["f1_cpd"] or 0)

    def window(x_deg: float = 0) -> Any:
        return np.exp(-((x - x_deg) / float(row["sigma_x_deg"])) ** 2 / 2 - (y / float(row["sigma_y_deg"])) ** 2 / 2)

    def carrier(number: int) -> Any:
        angle = np.radians(float(row[f"angle{number}_deg"]))
        return np.cos(2 * np.pi * float(row[f"f{number}_cpd"]) * (x * np.cos(angle) + y * np.sin(angle)))

    def string(sign: int) -> Any:
        return sum(sign ** abs(i) * window(0.35 * i) for i in range(-2, 3)) * carrier(1)

    def checks() -> Any:
        return np.sign(np.sin(np.pi * frequency * (x + y) + 1e-9) * np.sin(np.pi * frequency * (x - y) + 1e-9))

    def picture() -> Any:
        return (np.asarray(Image.open(data / f"modelfest_{row['stimulus']}.png").convert("L"), float) - 128) / 127

    kinds: dict[str, Callable[[], Any]] = {
        "gabor": lambda: window() * carrier(1),
        "two_gabors": lambda: window() * (carrier(1) + carrier(2)) / 2,
        "gaussian": window,
        "edge": lambda: window() * np.where(down < 0, 1, -1),
        "line": lambda: window() * (down == 0),
        "dipole": lambda: window() * (1.0 * (down == -1) - (down == 1)),
        "string_in_phase": lambda: string(1),
        "string_alternating": lambda: string(-1),
        "disk": lambda: np.hypot(x, y) < 0.125,
        "bessel": lambda: window() * special.j0(2 * np.pi * frequency * np.hypot(x, y)),
        "checkerboard": lambda: window() * checks(),
        "image": picture,
    }
    return np.asarray(kinds[row["kind"]](), float)


def write_protocol(path: Path, ppd: float, luminance_cd_m2: float, stimulus: Row, conditions: list[Row]) -> None:
    path.write_text(json.dumps({
        "format": "limen-protocol/1",
        "title": path.stem,
        "viewing": {"distance_cm": ppd * NOMINAL_PIXEL_CM / (2 * np.tan(np.radians(0.5))),
                    "mean_luminance_cd_m2": luminance_cd_m2},
        "stimulus": {"type": "layers", "window": "none", **stimulus},
        "conditions": conditions,
        "task": {"type": "2ifc", "duration_s": 0.5},
        "procedure": {"type": "quest_plus", "track": "layers.target.contrast", "min_level": 0.001, "max_level": 0.5},
    }, indent=1))


def threshold_row(dataset: str, condition: str, threshold: float) -> Row:
    return {"dataset": dataset, "protocol": dataset + ".json", "display": "nominal", "condition": condition,
            "threshold": threshold, "se_db": SE_DB[dataset]}


def write_modelfest(data: Path, out: Path) -> None:
    conditions, thresholds = [], []
    for row in rows_of(data / "modelfest_stimuli.csv"):
        name, file = f"{row['stimulus']} {row['kind']}", f"modelfest_{row['stimulus']}.npy"
        np.save(out / file, modelfest_pattern(row, data))
        conditions.append({"name": name, "layers.target.file": file})
        thresholds.append(threshold_row("modelfest", name, 10 ** (-float(row["mean_sensitivity_db"]) / 20)))
    target = {"type": "array", "file": conditions[0]["layers.target.file"], "in": "test"}
    write_protocol(out / "modelfest.json", 120, 30, {"layers": {"target": target}}, conditions)
    write_rows(out / "modelfest.csv", thresholds)


def write_masking(data: Path, out: Path) -> None:
    """Both at 224 pixels square and 60 pixels a degree, as Cai et al. (2025) rebuilt them."""
    studies = {
        "foley1994": (32, 2, 0.5, {"type": "grating", "frequency_cpd": 2}),
        "gegenfurtner_kiper1992": (37, 1.2, 0.8, {"type": "noise", "high_cpd": 12, "limit_sd": 6, "refresh": "trial"}),
    }
    thresholds = []
    for study, (luminance_cd_m2, frequency_cpd, sigma_deg, mask) in studies.items():
        rows = [row for row in rows_of(data / "masking_curves.csv") if row["study"] == study]
        target = {"type": "gabor", "frequency_cpd": frequency_cpd, "sigma_deg": sigma_deg, "in": "test"}
        conditions = [{"name": row["mask_contrast"], "layers.mask.contrast": float(row["mask_contrast"])}
                      for row in rows]
        write_protocol(out / f"{study}.json", 60, luminance_cd_m2,
                       {"size_deg": 224 / 60, "layers": {"target": target, "mask": mask}},
                       [{"name": "none", "layers.mask.contrast": 0}] + conditions)
        thresholds += [threshold_row(study, row["mask_contrast"], row["threshold_contrast"]) for row in rows]
    write_rows(out / "masking.csv", thresholds)


def fit(limen: Path, tables: list[Path], terms: list[str], out: Path, *options: str | Path) -> None:
    subprocess.run([limen, "model", "fit", *tables, "--parameters", ",".join(terms), "--out", out, *options],
                   check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--limen", type=Path, default=ROOT / "build/limen")
    parser.add_argument("--stimuli-only", action="store_true", help="write the protocols and tables, and fit nothing")
    arguments = parser.parse_args()
    data, out = arguments.data, arguments.out
    out.mkdir(parents=True, exist_ok=True)
    write_modelfest(data, out)
    write_masking(data, out)
    write_rows(out / "gabors.csv",
               [{**row, "se_db": SE_DB[row["dataset"]]} for row in rows_of(data / "csf_gabors.csv")])
    if arguments.stimuli_only:
        return

    # Masking has no part in the first fit. In the second, gain stands for the two curves' mean gain, and is dropped.
    (out / "start.json").write_text(json.dumps({"type": "standard", **SENSITIVITY_TERMS, **MASKING_TERMS}))
    fit(arguments.limen, [out / "modelfest.csv", out / "gabors.csv"], [*SENSITIVITY_TERMS], out / "sensitivity.json",
        "--model", out / "start.json", "--anchor", "modelfest")
    fit(arguments.limen, [out / "masking.csv"], ["gain", *MASKING_TERMS], out / "masking.json",
        "--model", out / "sensitivity.json")
    fitted = json.loads((out / "masking.json").read_text())
    built_in = ROOT / "vision/parameters/standard.json"
    standard = json.loads(built_in.read_text()) | {name: fitted[name] for name in SENSITIVITY_TERMS | MASKING_TERMS}
    built_in.write_text(json.dumps(standard, indent=2) + "\n")


if __name__ == "__main__":
    main()
