"""Drawing, playback and memory at a window, on one X server."""
import subprocess
import time
from pathlib import Path
from typing import Iterator

from harness import BUILD, Row, duration, native, require_agreement, run, write_json


def frames() -> Iterator[Row]:
    times = native("frames", 1)
    still, bare = times["still_s"], times["clear_s"]
    yield Row("A 1080p frame with three patches, against clear and swap", duration(still), duration(bare),
              f"{still / bare:.3g}x the cost", "at most 2x", still <= 2 * bare)
    for scene, work in (("drift", "Three drifting gratings"),
                        ("masked_drift", "Three drifting gratings on still textures"),
                        ("dots", "500 dots in 4 degrees"), ("wide_dots", "500 dots in 9 degrees")):
        moving = times[f"{scene}_s"]
        yield Row(f"{work}, against three still patches", duration(moving), duration(still),
                  f"{moving / still:.2f}x the cost", "at most 1.3x", moving <= 1.3 * still)


def preparation() -> Iterator[Row]:
    prepared = native("prepare_trial")["seconds"]
    yield Row("Preparing a trial, upload included, against a 60 Hz frame", duration(prepared), duration(1 / 60),
              f"{60 * prepared:.2g} of a frame", "under 0.25", prepared < 0.25 / 60)


def encode(seconds: int, rate: int) -> None:
    run(f"ffmpeg -y -f lavfi -i testsrc2=size=1920x1080:rate={rate}:duration={seconds} -preset fast "
        "-colorspace bt709 -color_range tv clip.mp4".split())


def playback() -> Iterator[Row]:
    encode(12, 25)
    mpv = ("mpv --no-config --vo=gpu --gpu-api=opengl --gpu-sw --fs --no-audio --no-osc --untimed --framedrop=no "
           "--opengl-swapinterval=0 --quiet clip.mp4").split()
    peer_fps = 299 / (run(mpv).seconds - run([*mpv, "--frames=1"]).seconds)
    for colour, label in (("passthrough", "passed through"), ("profile", "through the profile")):
        ours = native(f"playback/{colour}", 2)
        require_agreement("playback", ours["frames"] == 300)
        fps = 300 / ours["seconds"]
        yield Row(f"1080p H.264 {label}, against mpv", f"{fps:.0f} frames/s", f"{peer_fps:.0f} frames/s",
                  f"{fps / peer_fps:.3g}x faster", "2x", fps >= 2 * peer_fps)


def band_playback() -> Iterator[Row]:
    encode(2, 25)
    ours = native("band_playback", 1)
    require_agreement("band playback", ours["frames"] == 50)
    yield Row(f"1080p with `band_step`, loaded ahead in {ours['load_s']:.0f} s and {ours['held_mb']:.0f} MB, against "
              "the plain clip", f"{50 / ours['band_s']:.0f} frames/s", f"{50 / ours['plain_s']:.0f} frames/s",
              f"{ours['plain_s'] / ours['band_s']:.2f}x as fast", "1x", ours["band_s"] <= ours["plain_s"])


def run_memory() -> Iterator[Row]:
    write_json("run.json", {"stimulus": {"rms_contrast": 0.08, "size_deg": 2.2635}, "vary": {"cr1.contrast": [0, 0.04]},
                            "task": {"duration_s": 0.05, "gap_s": 0}, "procedure": {"fixed_trials": 100,
                                                                                    "limit_hits": 100}})
    peak_mb = 0.0
    with subprocess.Popen([BUILD / "limen", *"run run.json --display nominal --observer x --allow-unsynced".split()],
                          stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
                if line.startswith("VmHWM"):
                    peak_mb = int(line.split()[1]) * 1024 / 1e6
            subprocess.run("xdotool key space Left".split(), check=True)
            time.sleep(0.03)
    require_agreement("run", process.returncode == 0)
    yield Row("Memory of a 200-trial run at 1080p", f"{peak_mb:.0f} MB", "", "", "under 300 MB", peak_mb < 300)


def programme() -> Iterator[Row]:
    encode(10, 10)
    run("ffmpeg -y -stream_loop 179 -i clip.mp4 -c copy programme.mp4".split())
    ours = native("sscqe_programme", 1)
    require_agreement("programme", ours["frames"] == 18000)
    yield Row("Memory through 30 minutes of 1080p SSCQE at 10 frames/s: at the end, against minute 2",
              f"{ours['late_mb']:.0f} MB", f"{ours['early_mb']:.0f} MB",
              f"{ours['late_mb'] / ours['early_mb']:.2f}x", "flat, under 500 MB",
              ours["megabytes"] < 500 and ours["late_mb"] < 1.1 * ours["early_mb"])
