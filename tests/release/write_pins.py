#!/usr/bin/python3
"""Writes down what a released limen does, for the tests beside this file to hold every later one to.

    tests/release/write_pins.py RELEASED_LIMEN tests/fixtures/version1/pinned

The folder above `pinned` names the module beside this file that lists what to pin, here version1.py. Each study or
command gets a folder with its expected.json. Every answer is simulated or scripted.
"""
import csv
import ctypes
import importlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from string import Template
from typing import Any, Callable

from pinned_studies import Command, Json, Pins, Study, WindowRun

FIXTURES = Path(__file__).resolve().parents[1] / "fixtures"
PHOTOMETER = FIXTURES.parent / "support/photometer.py"
SEED = "7"
# What depends on the clock or on the machine's speed.
TIMED = {"utc", "response_time_s", "duration_s", "frames", "late_frames", "dropped_frames", "minutes_left", "onsets_s",
         "offsets_s", "missed_refreshes", "response_clock", "loading_s"}
# Stands for a value that must be there, and may be anything. It is kAnyValue in pins.h.
ANY = "*"
MOST_PINNED_ROWS = 24

XXH3 = ctypes.CDLL("libxxhash.so.0").XXH3_64bits
XXH3.restype = ctypes.c_uint64
XXH3.argtypes = [ctypes.c_char_p, ctypes.c_size_t]


def compact_json(value: Any) -> str:
    """JSON as limen writes it on one line."""
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def hash_of(data: bytes) -> str:
    return f"{XXH3(data, len(data)):016x}"


def hash_of_pixels(png: Path) -> str:
    pixel_format = "rgb48le" if png.read_bytes()[24] == 16 else "rgb24"
    return hash_of(subprocess.check_output(
        ["ffmpeg", "-nostdin", "-v", "error", "-i", png, "-f", "rawvideo", "-pix_fmt", pixel_format, "-"]))


def hash_of_column(records: list[Json], key: str) -> str:
    def text(value: Any) -> str:
        if isinstance(value, str):
            return value
        return f"{value:.12g}" if type(value) in (int, float) else compact_json(value)
    return hash_of("".join(text(record.get(key)) + "\n" for record in records).encode())


def without(document: Json, *keys: str) -> Json:
    return {key: value for key, value in document.items() if key not in keys}


def write_json(path: Path, document: Json) -> None:
    """One member a line."""
    members = (f'"{key}": {compact_json(value)}' for key, value in document.items())
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("{" + ",\n".join(members) + "}\n")


def pinned_value(value: Any, only_keys: bool) -> Any:
    """The value with ANY in place of times of day, and of all but evenly spaced rows of a long table."""
    if isinstance(value, dict):
        return {key: ANY if key.endswith("utc") else pinned_value(item, only_keys) for key, item in value.items()}
    if isinstance(value, list):
        step = 1 + (len(value) - 1) // MOST_PINNED_ROWS
        return [ANY if i % step else pinned_value(item, only_keys) for i, item in enumerate(value)]
    if only_keys:
        return ANY
    # Tables are compared to one part in a million, so more digits would only take room.
    return float(f"{value:.8g}") if isinstance(value, float) else value


def tables_of(report: Json, only_keys: bool = False) -> Any:
    """Sentences for people are not pinned."""
    return pinned_value(without(report, "report", "captions", "findings", "warnings", "notes"), only_keys)


def headings_of(folder: Path) -> Json:
    """The headings of each CSV file in or below the folder."""
    def headings(path: Path) -> list[str]:
        with path.open(encoding="utf-8-sig", newline="") as file:
            return next(csv.reader(file))
    return {str(path.relative_to(folder)): headings(path) for path in sorted(folder.rglob("*.csv"))}


def records_of(journal: Path) -> list[Json]:
    return [json.loads(line) for line in journal.read_text().split("\n")[:-1]]


def course_of(journal: Path) -> Json:
    """A run: its first trial and its tracks in full, and a hash of each column of all its trials and samples."""
    records = records_of(journal)
    trials, samples, tracks = ([r for r in records if r["record"] == kind] for kind in ("trial", "sample", "track"))
    course = {"design_id": records[0]["design"]["id"], "first_trial": without(trials[0], "record", *TIMED),
              "tracks": [without(track, "record") for track in tracks]}
    for kind, rows in (("trial", trials), ("sample", samples)):
        keys = [key for key in (rows[0] if rows else []) if key != "record" and key not in TIMED]
        course[kind] = {"count": len(rows), "columns": {key: hash_of_column(rows, key) for key in keys}}
    return course


def store_journal(lines: list[str], path: Path) -> None:
    """The journal's own paths become those of a study in /study."""
    session = json.loads(lines[0])
    for key, folder in (("protocol_file", "."), ("display_file", "../..")):
        if session[key]["absolute"]:
            name = Path(session[key]["absolute"]).name
            place = {"absolute": f"/study/{name}", "from_journal": os.path.normpath(f"{folder}/{name}")}
            lines[0] = re.sub(f'"{key}":{{[^}}]*}}', f'"{key}":' + compact_json(place), lines[0])
    path.write_text("\n".join(lines) + "\n")


class Release:
    def __init__(self, program: str, pins: Path, scratch: Path) -> None:
        self.program, self.pins, self.scratch = program, pins, scratch

    def run(self, *arguments: Any, display: str = "") -> subprocess.CompletedProcess[bytes]:
        environment = os.environ | {"DISPLAY": display, "WAYLAND_DISPLAY": "none"}
        return subprocess.run([self.program, *map(str, arguments), "--json"], capture_output=True, env=environment)

    def __call__(self, *arguments: Any) -> Json:
        done = self.run(*arguments)
        if done.returncode != 0:
            raise RuntimeError(done.stderr.decode())
        document: Json = json.loads(done.stdout)
        return document

    def fresh_folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def write_inputs(self, texts: dict[str, str]) -> None:
        for name, text in texts.items():
            (self.pins / "inputs").mkdir(parents=True, exist_ok=True)
            (self.pins / "inputs" / name).write_text(text)
        for name, bits in (("display.json", 8), ("deep.json", 10)):
            self("calibrate", "fit", FIXTURES / "tables/readings.csv", "--resolution", "640x480", "--width-cm", 40,
                 "--height-cm", 30, "--out", self.scratch / name)
            write_json(self.pins / name, json.loads((self.scratch / name).read_text()) | {"bits": bits})
        subprocess.check_call(["ffmpeg", "-nostdin", "-y", "-v", "error", "-f", "lavfi", "-i", "mandelbrot=size=75x67",
                               "-frames", "1", "-pix_fmt", "rgb24", self.pins / "picture.png"])

    def write_study(self, folder: Path, study: Study) -> None:
        if study.example:
            example, file = study.example.split("/")
            written = self.fresh_folder()
            self("new", example, written)
            folder.mkdir(parents=True, exist_ok=True)
            shutil.copy(written / file, folder / "protocol.json")
            shutil.copy(written / "model.json", folder)
        else:
            write_json(folder / "protocol.json", study.protocol)
        if study.model:
            write_json(folder / "model.json", study.model)

    def pin(self, folder: Path, study: Study) -> None:
        self.write_study(folder, study)
        plan = [folder / "protocol.json", "--display", study.display and self.pins / study.display or "nominal"]
        simulation = [*plan, "--model", folder / "model.json", "--seed", SEED]
        out = self.fresh_folder()
        check = self("check", *plan)
        expected: Json = {"display": study.display, "check": {
            **without(check, "warnings", "notes"),
            "conditions": [without(condition, "stimulus") for condition in check["conditions"]]}}

        preview = self("preview", *plan, "--condition", check["conditions"][-1]["name"], "--out", out)
        expected["preview"] = without(preview, "screen") | {
            "screen.png": hash_of_pixels(out / "screen.png"),
            **{name: hash_of((out / name).read_bytes()) for name in ("reference.npy", "test.npy")}}

        journal = Path(self("simulate", *simulation, "--out", out / "one")["journals"][0])
        expected["run"] = course_of(journal)
        expected["replays"] = []
        for options in study.replays:
            if "CATCH" in options:
                options = options.replace("CATCH", next(str(r["index"]) for r in records_of(journal) if r.get("catch")))
            replay = self("replay", journal, *options.split(), "--out", out / "replay.png")
            expected["replays"].append({"options": options, "result": without(replay, "screen") | {
                "screen.png": hash_of_pixels(out / "replay.png")}})
        if study.half_finished:
            lines = journal.read_text().splitlines()
            store_journal(lines[:len(lines) // 2][:study.most_kept_records], folder / "half.jsonl")
            resumed = self("resume", shutil.copy(folder / "half.jsonl", out), "--study", folder)
            expected["resumed"] = course_of(Path(resumed["journal"]))
        if study.analysed:
            expected["observers"] = study.observers
            self("simulate", *simulation, "--observers", study.observers, "--out", out / "panel")
            expected["analyze"] = tables_of(self("analyze", out / "panel", "--out", out / "report"))
            expected["analyze_files"] = headings_of(out / "report")
            methods = re.search(r"Methods</h2>\s*<p>(.*?)</p>", (out / "report/report.html").read_text(), re.DOTALL)
            assert methods
            expected["methods"] = methods[1]
        if study.analysed and study.with_power:
            expected["power"] = tables_of(
                self("power", *simulation, "--observers", 4, "--repeats", 2, "--studies", 8, "--out", out / "power"))
            expected["power_files"] = headings_of(out / "power")
        write_json(folder / "expected.json", expected)

    def pin_command(self, folder: Path, command: Command, display: str) -> None:
        out, spotread = self.fresh_folder(), self.scratch / "spotread"
        spotread.write_text(f"#!/bin/sh\nexec /usr/bin/python3 '{PHOTOMETER}' spotread \"$@\"\n")
        spotread.chmod(0o700)
        places = {"OUT": out, "PINS": self.pins, "FIXTURES": FIXTURES, "SPOTREAD": spotread}

        def arguments(line: str) -> list[str]:
            return [Template(word).substitute(places) for word in shlex.split(line)]

        for line in command.before:
            self(*arguments(line))
        done = self.run(*arguments(command.line), display=display if command.in_window else "")
        text = done.stdout.decode()
        for name, path in places.items():
            text = text.replace(str(path), f"${name}")
        if "error" in json.loads(text):
            raise RuntimeError(done.stderr.decode())
        write_json(folder / "expected.json", {
            "before": [shlex.split(line) for line in command.before], "command": shlex.split(command.line),
            "in_window": command.in_window, "status": done.returncode,
            "result": tables_of(json.loads(text), command.only_keys), "files": headings_of(out)})

    def pin_window_run(self, folder: Path, run: WindowRun, display: str) -> None:
        environment = os.environ | {"DISPLAY": display, "WAYLAND_DISPLAY": "none"}
        out = self.fresh_folder()

        def start(*arguments: Any) -> subprocess.Popen[bytes]:
            process = subprocess.Popen([self.program, *map(str, arguments), "--allow-unsynced"], env=environment,
                                       stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
            assert process.stderr and any(line.startswith(b"Journal: ") for line in process.stderr)
            return process

        def press_until(keys: str, ready: Callable[[], bool]) -> None:
            end = time.monotonic() + 60
            while not ready():
                if time.monotonic() > end:
                    raise TimeoutError(f"{folder}: pressing {keys} led nowhere")
                subprocess.check_call(["xdotool", "key", *keys.split()], env=environment)

        write_json(folder / "protocol.json", run.protocol)
        with start("run", folder / "protocol.json", "--display", "nominal", "--observer", "scripted", "--seed", SEED,
                   "--out", out) as process:
            journal = next(out.glob("*.jsonl"))
            try:
                for keys, text in run.script:
                    press_until(keys, lambda: text in journal.read_text())
            finally:
                process.kill()
        store_journal(journal.read_text().splitlines(), folder / "half.jsonl")
        with start("resume", journal) as process:
            try:
                press_until(run.keys, lambda: process.poll() is not None)
            finally:
                process.kill()
        assert process.returncode == 0
        write_json(folder / "expected.json", {"keys": run.keys, "resumed": course_of(journal)})


def main(program: str, pins: Path) -> None:
    listed: Pins = importlib.import_module(pins.parent.name).PINS
    with tempfile.TemporaryDirectory() as scratch:
        release = Release(program, pins, Path(scratch))
        release.write_inputs(listed.inputs)
        for kind, studies in (("examples", listed.examples), ("crossed", listed.crossed)):
            for name, study in studies.items():
                release.pin(pins / kind / name, study)
        with subprocess.Popen(["Xvfb", "-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "800x600x24"],
                              stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                display = ":" + server.stdout.readline().strip()
                for name, run in listed.window.items():
                    release.pin_window_run(pins / "window" / name, run, display)
                for name, command in listed.commands.items():
                    release.pin_command(pins / "commands" / name, command, display)
            finally:
                server.terminate()


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]).resolve())
