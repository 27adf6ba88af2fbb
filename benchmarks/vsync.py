"""How often limen's check of the vsync is right, on a display that is paced and on one that is not."""
import contextlib
import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path
from typing import Iterator

from harness import BUILD, Row, require_agreement, write_json, x_server

STARTS = 20


@contextlib.contextmanager
def headless_sway() -> Iterator[dict[str, str]]:
    """Gives the environment of its clients."""
    with tempfile.TemporaryDirectory() as folder:
        configuration = Path(folder, "config")
        configuration.write_text("xwayland disable\nswaybg_command -\nexec echo ready\n"
                                 "output HEADLESS-1 mode --custom 1280x800@60Hz\n")
        user = "nobody" if os.geteuid() == 0 else None  # Sway refuses to run as root.
        if user:
            shutil.chown(folder, user)
        own = {"PATH": os.environ["PATH"], "XDG_RUNTIME_DIR": folder, "WLR_BACKENDS": "headless",
               "WLR_RENDERER": "pixman", "WLR_LIBINPUT_NO_DEVICES": "1"}
        with subprocess.Popen(["sway", "--config", configuration], env=own, user=user, group=user and "nogroup",
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as compositor:
            try:
                assert compositor.stdout is not None
                compositor.stdout.readline()
                yield os.environ | {"DISPLAY": "", "XDG_RUNTIME_DIR": folder, "WAYLAND_DISPLAY": "wayland-1"}
            finally:
                compositor.terminate()


@contextlib.contextmanager
def busy_core() -> Iterator[None]:
    with subprocess.Popen(["sh", "-c", "while :; do :; done"]) as loop:
        try:
            yield
        finally:
            loop.terminate()


def start_passes(environment: dict[str, str]) -> bool:
    protocol = write_json("vsync.json", {"stimulus": {"type": "gabor"}})
    command: list[str | Path] = [BUILD / "limen", "run", protocol, "--display", "nominal", "--observer", "x"]
    with subprocess.Popen(command, env=environment, text=True, stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE) as process:
        assert process.stderr is not None
        said = ""
        for line in process.stderr:
            said += line
            if line.startswith("Journal: "):
                process.send_signal(signal.SIGINT)
    require_agreement("vsync: " + said, process.returncode == 3 or "there is no vsync" in said)
    return process.returncode == 3


def vsync() -> Iterator[Row]:
    with headless_sway() as environment, busy_core():
        passed = sum(start_passes(environment) for _ in range(STARTS))
    yield Row("Starts that pass the vsync check on headless sway, beside a busy core", f"{passed} of {STARTS}", "", "",
              "all", passed == STARTS)
    with x_server():
        passed = sum(start_passes(dict(os.environ)) for _ in range(STARTS // 2))
        with busy_core():
            passed += sum(start_passes(dict(os.environ)) for _ in range(STARTS // 2))
    yield Row("The same on Xvfb, half of them beside a busy core", f"{passed} of {STARTS}", "", "", "none", passed == 0)
