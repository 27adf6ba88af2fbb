"""What is pinned of the first release."""
from typing import Any

from pinned_studies import Json, Pins, Study, WindowRun, frames

EXAMPLES = {name: Study(example=f"{name}/protocol.json", display="", analysed=name == "masking") for name in (
    "acr activity-masking chroma-bits chromatic-masking closing-test contrast-sensitivity dscqs dsis figure4 figure5 "
    "figure6 figure7 figure8 figure9 masking sscqe").split()}
EXAMPLES["figure4-limits"] = Study(example="figure4/limits.json", display="")
# This example's own model, pixels, takes too long over its large patches.
EXAMPLES["contrast-sensitivity"].model = {"type": "psychometric", "threshold": 0.01}

LEAVES = {"type": "dead_leaves", "width": 128, "height": 128, "max_radius_px": 30}
PICTURE = "../../picture.png"
HELD = {"duration_s": None}
# At 60 Hz an interval is frames 0 to 29, with ramps of 6 frames, and the second starts at frame 42.
TIMED = {"duration_s": 0.5, "ramp_s": 0.1}
TWO_INTERVALS = {"type": "2ifc", **TIMED, "interval_gap_s": 0.2}
JUDGE = {"type": "psychometric", "threshold": 0.04, "lapse": 0.02, "observer_sd": 0.2, "condition_sd": 0.1}
PIXELS = {"type": "pixels"}
SCRIPT = {"type": "script", "correct": [1, 1, 1, 1, 0, 1, 1, 0, 1, 0, 0]}
RATER = {"type": "rater", "quality": {"a coarse": 25, "a fine": 70, "b coarse": 40, "b fine": 85}}


def masked(key: str, contrast: float) -> list[Json]:
    return [{"name": "none"}, {"name": "masked", key: contrast}]


def rated(procedure: Json, coarse: Json, fine: Json, duration_s: float | None = None, **stimulus: Any) -> Json:
    size = {"width": 65, "height": 48} | ({"duration_s": duration_s} if duration_s else {})
    sources = {"a": {"type": "dead_leaves", **size}, "b": {"type": "pink_noise", **size}}
    return {"stimulus": {"type": "media", "psnr_frames": 3, **stimulus}, "procedure": procedure, "repeats": 2,
            "conditions": [{"name": "training", "training": True, "reference": sources["a"], "grey": True}] + [
                {"name": f"{source} {name}", "source": source, "reference": reference, **harm}
                for source, reference in sources.items() for name, harm in (("coarse", coarse), ("fine", fine))]}


CROSSED = {
    "subband-2afc-pest": Study(
        {"stimulus": {"texture": LEAVES, "rms_contrast": 0.08, "size_deg": 1, "cr1.frequency_cpd": 3},
         "conditions": masked("cr1.contrast", 0.03), "task": {"type": "2afc", **TIMED}, "repeats": 2,
         "procedure": {"type": "pest", "start": 0.16, "min_step": 0.25}},
        JUDGE, frames(3, 2, 15, 27), half_finished=True),
    "subband-refiltered-2ifc-quest": Study(
        {"stimulus": {"texture": {"type": "pink_noise", "width": 150, "height": 101}, "band": "II,2", "refilter": True,
                      "rms_contrast": 0.06, "size_deg": 1.02, "cr2": {"frequency_cpd": 2, "orientation_deg": 30}},
         "conditions": masked("cr2.contrast", 0.1), "task": TWO_INTERVALS, "order": "blocked",
         "procedure": {"type": "quest_plus", "trials": 16, "level_count": 15, "max_level": 0.2}},
        PIXELS, frames(1, 3, 15, 35, 44, 57)),
    "subband-lower-rings-pair-limits": Study(
        {"stimulus": {"texture": PICTURE, "texture_width_deg": 2, "band": "III,3", "keep": "lower_rings",
                      "texture_gain": 0.2, "size_deg": 1.1, "edge_deg": 0},
         "conditions": masked("cr1.contrast", -0.02), "task": {"type": "pair", **HELD, "separation_deg": 0.1},
         "viewing": {"dither": "static"}, "procedure": {"type": "limits", "step": 0.5, "series": 4, "max_level": 0.2}},
        JUDGE, frames(2, 4, 40), analysed=True),
    "subband-whole-yes-no-up-down": Study(
        {"stimulus": {"texture": LEAVES, "keep": "whole", "refilter": True, "texture_gain": 0.3, "size_deg": 0.9},
         "vary": {"band": ["III,4", "I"]}, "task": {"type": "yes_no", **TIMED, "catch_rate": 0.3, "fixation": False},
         "procedure": {"type": "up_down", "n_down": 2, "min_reversals": 5, "max_level": 0.2}},
        SCRIPT, ("--trial 0", "--trial CATCH")),
    "grating-2afc-constant": Study(
        {"stimulus": {"type": "grating", "size_deg": 1.02, "orientation_deg": 45, "phase_deg": 90,
                      "masker": {"axis": "cr1", "frequency_cpd": 1}},
         "conditions": masked("masker.contrast", 0.03), "task": {**HELD, "ramp_s": 0, "fixation": False},
         "viewing": {"dither": "static", "photodiode": True, "distance_cm": 170, "mean_luminance_cd_m2": 30},
         "procedure": {"type": "constant", "levels": [0.02, 0.04, 0.08], "trials_per_level": 8}},
        JUDGE, frames(5, 0, 9), display="", half_finished=True, analysed=True),
    "grating-negative-2ifc-up-down": Study(
        {"stimulus": {"type": "grating", "axis": "cr2", "frequency_cpd": 0, "size_deg": 1},
         "conditions": masked("pedestal.contrast", -0.02), "task": TWO_INTERVALS, "order": "blocked", "repeats": 2,
         "procedure": {"type": "up_down", "scale": "linear", "min_level": -0.16, "max_level": -0.002, "start": -0.12,
                       "steps": [0.02, 0.01], "min_reversals": 4}},
        JUDGE | {"threshold": -0.04}, frames(4, 15, 57), display="", half_finished=True),
    "grating-yes-no-quest": Study(
        {"stimulus": {"type": "grating", "size_deg": 0.7}, "conditions": masked("masker.contrast", 0.1),
         "task": {"type": "yes_no", **HELD, "progress": False}, "viewing": {"dither": "off"},
         "procedure": {"type": "quest_plus", "trials": 24, "threshold_prior": {"mean": 0.05, "sd": 2}}},
        JUDGE | {"false_alarm": 0.1}, ("--trial CATCH",), display="", half_finished=True, analysed=True),
    "gabor-yes-no-pest": Study(
        {"stimulus": {"type": "gabor", "axis": "cr1", "size_deg": 1.5, "sigma_deg": 0.3},
         "vary": {"frequency_cpd": [1, 4]}, "task": {"type": "yes_no", **TIMED},
         "procedure": {"type": "pest", "scale": "db", "min_level": 0.0005, "max_level": 0.05, "initial_step": 4,
                       "min_step": 1, "max_step": 8, "fixed_trials": 24}},
        PIXELS, frames(0, 2, 15), display="deep.json"),
    "gabor-pair-constant": Study(
        {"stimulus": {"type": "gabor", "size_deg": 1.02, "pedestal.axis": "cr1"}, "order": "blocked",
         "conditions": masked("pedestal.contrast", 0.02), "task": {"type": "pair", **TIMED, "fixation": False},
         "procedure": {"type": "constant", "levels": [0.005, 0.02, 0.08], "trials_per_level": 4}},
        PIXELS, frames(1, 2, 15)),
    "gabor-pair-limits": Study(
        {"stimulus": {"type": "gabor", "size_deg": 1, "contrast": 0.1}, "task": {"type": "pair"},
         "procedure": {"type": "limits", "track": "frequency_cpd", "min_level": 2, "max_level": 16, "series": 4}},
        JUDGE | {"threshold": 6}, ("--trial 6",), display="", half_finished=True),
    "noise-2ifc-pest": Study(
        {"stimulus": {"type": "noisy_texture", "texture": LEAVES, "size_deg": 1.02, "noise.grain_px": 3},
         "vary": {"rms_contrast": [0, 0.1]}, "task": TWO_INTERVALS | {"fixation": False},
         "viewing": {"dither": "static"}, "procedure": {"type": "pest", "max_level": 0.14, "min_step": 0.25}},
        PIXELS, frames(2, 15, 35, 57)),
    "noise-pair-up-down": Study(
        {"stimulus": {"type": "noisy_texture", "texture": PICTURE, "texture_encoding": "linear", "size_deg": 1,
                      "noise": {"axis": "cr2", "seed": 4}}, "task": {"type": "pair", **HELD}, "repeats": 2,
         "procedure": {"type": "up_down", "n_down": 1, "up_factor": 3, "min_reversals": 6, "max_level": 0.14}},
        JUDGE, frames(1, 30)),
    "still-2afc-pest": Study(
        {"stimulus": {"type": "media", "reference": PICTURE}, "task": {"type": "2afc", **TIMED},
         "procedure": {"type": "pest", "track": "chroma_bits", "scale": "linear", "min_level": 2, "max_level": 10,
                       "initial_step": 1, "min_step": 0.25, "max_step": 2, "fixed_trials": 20}},
        PIXELS, frames(1, 2, 15)),
    "still-2ifc-constant": Study(
        {"stimulus": {"type": "media", "reference": LEAVES, "scale": 0.5}, "vary": {"grey_both": [False, True]},
         "task": TWO_INTERVALS,
         "procedure": {"type": "constant", "track": "band_step", "levels": [0.05, 0.2], "trials_per_level": 3}},
        SCRIPT, frames(0, 15, 57)),
    "still-yes-no-limits": Study(
        {"stimulus": {"type": "media", "reference": PICTURE, "colour": "srgb"}, "task": {"type": "yes_no", **HELD},
         "procedure": {"type": "limits", "track": "noise_sd", "step": 1, "series": 2}},
        JUDGE, ("--trial 0", "--trial CATCH")),
    "rated-dscqs": Study(
        rated({"type": "dscqs"}, {"spatial_factor": 4}, {"frame_rate_hz": 10}, 1),
        RATER, (*frames(0, 0, 7), "--trial 0 --frame 7 --reference"), display="", half_finished=True, analysed=True),
    "rated-dsis": Study(
        rated({"type": "dsis", "variant": "II", "hidden_reference": True, "sitting_minutes": 5},
              {"luma_bits": 3}, {"chroma_subsampling": "4:2:0"}),
        RATER, ("--trial 1", "--trial 1 --reference"), analysed=True),
    "rated-acr": Study(
        rated({"type": "acr", "hidden_reference": True}, {"noise_sd": 0.1}, {"chroma_factor": 3}, 1,
              colour="passthrough"), RATER, frames(2, 0, 5), analysed=True),
    "rated-sscqe": Study(
        rated({"type": "sscqe", "sample_interval_s": 2}, {"band_step": 0.3}, {"luma_bits": 6}, 8),
        RATER, frames(1, 20), display="", half_finished=True, analysed=True),
}

WINDOW_RUNS = {
    "threshold": WindowRun(
        {"stimulus": {"texture": LEAVES, "rms_contrast": 0.08, "size_deg": 1},
         "conditions": masked("cr1.contrast", 0.03),
         "task": {"duration_s": 0.6, "ramp_s": 0.05, "gap_s": 0.05, "practice_trials": 2, "break_every": 3},
         "procedure": {"type": "pest", "start": 0.04, "fixed_trials": 5}},
        [("space Left", '"record":"trial","index":1'), ("Escape", '"event":"pause"'),
         ("space Right", '"record":"early_answer","index":5')], "space Left"),
    "rating": WindowRun(
        rated({"type": "dsis", "still_s": 0.1, "grey_s": 0.05, "dummies": 1}, {"luma_bits": 3}, {"luma_bits": 6}),
        [("space 2 Return", '"record":"trial","index":1'), ("Escape", '"event":"pause"'),
         ("space 4 Return", '"record":"trial","index":4')], "space 3 Return"),
}

PINS = Pins(EXAMPLES, CROSSED, WINDOW_RUNS)
