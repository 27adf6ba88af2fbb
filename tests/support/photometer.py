"""Emulates a photometer: spotread on standard input and output, or a serial meter on a pseudo-terminal.

With --screen it reads the middle of an Xvfb screen through a display model that limen is never told. Without, it
always sees X, Y, Z = 19, 20, 21. --faults lists what goes wrong with the first readings: silence, range or error.
A serial meter calls a patch below --floor too dark. With --remote, a Photo Research meter starts in remote mode.
"""
import argparse
import os
import pty
import sys
import tty

import numpy as np

XYZ_FROM_GUNS = np.array([[52.0, 41.0, 22.5], [27.0, 84.0, 9.5], [2.4, 13.0, 116.0]])
BLACK = np.array([0.28, 0.3, 0.37])
PROMPT = "Hit ESC or Q to exit, any other key to take a reading: "


def guns_on_screen(path):
    header = np.fromfile(path, ">u4", 25)
    pixels = np.fromfile(path, "<u4", offset=int(header[0] + 12 * header[19])).reshape(header[5], header[4])
    middle = pixels[header[5] // 2 - 40:header[5] // 2 + 40, header[4] // 2 - 40:header[4] // 2 + 40]
    bits = int(header[3]) // 3
    guns = []
    for shift, gamma, bend in ((2, 2.1, 0.06), (1, 2.35, -0.05), (0, 2.5, 0.08)):
        drive = ((middle >> (shift * bits)) & (2 ** bits - 1)) / (2 ** bits - 1)
        guns.append(np.mean((drive + bend * drive * (1 - drive) * (1 - 2 * drive)) ** gamma))
    return np.array(guns)


class Meter:
    def __init__(self, options):
        self.options = options
        self.faults = options.faults.split(",") if options.faults else []
        self.random = np.random.default_rng(options.seed)
        self.remote = options.remote

    def fault(self):
        return self.faults.pop(0) if self.faults else ""

    def xyz(self):
        if not self.options.screen:
            return np.array([19.0, 20.0, 21.0])
        light = BLACK + XYZ_FROM_GUNS @ guns_on_screen(self.options.screen)
        return self.options.gain * light * (1 + self.options.noise * self.random.normal(size=3))

    def spectrum(self, wavelengths):
        guns = guns_on_screen(self.options.screen) if self.options.screen else np.ones(3)
        return [sum(g * np.exp(-((nm - peak) / 25) ** 2) for g, peak in zip(guns, (615, 540, 450))) + 0.001
                for nm in wavelengths]

    def minolta(self, command):
        if command != "MES":
            return "OK00" if command == "MDS,04" else "ER00"
        fault = self.fault()
        if fault:
            return {"silence": None, "range": "OK12,0.01,.3,.3", "error": "ER10"}[fault]
        x, y, z = self.xyz()
        if y < self.options.floor:
            return "OK13"
        if self.options.model == "ls100":
            return f"OK00,CcPM {y:.4f}"
        return f"OK00,{y:.4f},{x / (x + y + z):.5f},{y / (x + y + z):.5f}"

    def photo_research(self, command):
        if command == "Q":
            self.remote = False
            return None
        if command == "PHOTO":
            was_remote, self.remote = self.remote, True
            return None if was_remote else " REMOTE MODE"
        if not self.remote:
            return None
        if command in ("M2", "M5") and self.xyz()[1] < self.options.floor:
            return "-0008"
        if command == "M2":
            fault = self.fault()
            if fault:
                return None if fault == "silence" else "-0001"
            return "00000,0,%.4e,%.4e,%.4e" % tuple(self.xyz())
        if command == "M5":
            wavelengths = range(380, 781, 4 if self.options.model == "pr655" else 2)
            lines = [f"{nm},{power:.4e}" for nm, power in zip(wavelengths, self.spectrum(wavelengths))]
            return "\r\n".join(["00000,0,5.480e+02,1.8e-01,5.1e+17"] + lines)
        return "00000" if command == "SU1" else "-1000"


def serve_serial(meter):
    master, slave = pty.openpty()
    tty.setraw(slave)
    print(os.ttyname(slave), flush=True)
    answer = meter.photo_research if meter.options.model.startswith("pr") else meter.minolta
    heard = b""
    while True:
        heard += os.read(master, 256)
        while b"\r" in heard:
            command, heard = heard.split(b"\r", 1)
            reply = answer(command.decode().strip())
            if reply is not None:
                os.write(master, reply.encode() + b"\r\n")


def serve_spotread(meter):
    assert os.environ["ARGYLL_NOT_INTERACTIVE"] == "1" and meter.options.e and meter.options.x
    if meter.options.calibrate:
        print("Place cap on the instrument,\n and then hit any key to continue,")
        print(" or hit Esc or Q to abort:", flush=True)
        sys.stdin.readline()
    print(PROMPT, end="", flush=True)
    for line in sys.stdin:
        if line.startswith("q"):
            return
        if meter.fault():
            print("\nSpot read failed due to misread (Reading is too low)")
        else:
            x, y, z = meter.xyz()
            if meter.options.s:
                print("\nSpectrum from 380.000 to 730.000 nm in 36 steps")
                print(", ".join(f"{power:g}" for power in meter.spectrum(range(380, 731, 10))))
            print(f"\n Result is XYZ: {x:f} {y:f} {z:f}, Yxy: {y:f} {x / (x + y + z):f} {y / (x + y + z):f}\n")
        print(PROMPT, end="", flush=True)


parser = argparse.ArgumentParser()
parser.add_argument("model")
parser.add_argument("--screen")
parser.add_argument("--faults")
parser.add_argument("--noise", type=float, default=0)
parser.add_argument("--gain", type=float, default=1)
parser.add_argument("--floor", type=float, default=0)
parser.add_argument("--seed", type=int, default=1)
for flag in ("--calibrate", "--remote", "-e", "-x", "-s"):
    parser.add_argument(flag, action="store_true")
emulated = Meter(parser.parse_args())
(serve_spotread if emulated.options.model == "spotread" else serve_serial)(emulated)
