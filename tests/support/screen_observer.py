"""A simulated observer that sees nothing but the X screen, and answers with its keyboard.

It measures a Gabor's contrast, tilt or drift from the pixels of an sRGB screen. It knows the size of the Gabor and
where it may be, as a practised person would, and has a Weibull threshold of its own for what it measured. The
photodiode's square tells it when to look.
"""
import argparse
import mmap
import struct
import time

import numpy as np
from Xlib import X, XK, display
from Xlib.ext import xtest

CODES = np.arange(256) / 255
LIGHT = np.where(CODES <= 0.04045, CODES / 12.92, ((CODES + 0.055) / 1.055) ** 2.4)


def open_screen(path):
    """The green channel of Xvfb's framebuffer, which follows the screen."""
    with open(path, 'rb') as file:
        memory = mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)
    header = struct.unpack('>25I', memory[:100])
    size, width, height, row_bytes, colours = header[0], header[4], header[5], header[12], header[19]
    return np.ndarray((height, width), np.uint8, memory, size + 12 * colours + 1, (row_bytes, 4))


class Eye:
    def __init__(self, screen, sigma_px):
        self.screen = screen
        self.radius = int(2.4 * sigma_px)
        self.axis = np.arange(-self.radius, self.radius)
        self.gaussian = np.exp(-(self.axis / sigma_px) ** 2 / 2)

    def glance(self, right_px=0, down_px=0):
        y, x = self.screen.shape[0] // 2 + down_px, self.screen.shape[1] // 2 + right_px
        return self.screen[y - self.radius:y + self.radius, x - self.radius:x + self.radius].copy()

    def weighted(self, codes):
        weights = np.outer(self.gaussian, self.gaussian)
        light = LIGHT[codes]
        return (light / np.average(light, weights=weights) - 1) * weights

    def stripes(self, codes):
        """Contrast and phase, as a complex number, of the strongest vertical stripes."""
        spectrum = np.fft.rfft(self.weighted(codes).sum(axis=0), 8192)
        peak = np.argmax(abs(spectrum))
        return 2 * spectrum[peak] * np.exp(2j * np.pi * peak * self.radius / 8192) / np.sum(self.gaussian ** 2) ** 2

    def tilt_deg(self, codes):
        """Counter-clockwise from vertical."""
        power = abs(np.fft.rfft2(self.weighted(codes))) ** 2
        power[power < power.max() / 1000] = 0
        across, down = np.fft.rfftfreq(len(self.axis)), np.fft.fftfreq(len(self.axis))
        return np.degrees(np.arctan2(-power.sum(axis=1) @ down, power.sum(axis=0) @ across))


def judge_orientation(eye, glances):
    tilt = eye.tilt_deg(max((places[0] for places in glances), key=np.std))
    return abs(tilt), 'Left' if tilt > 0 else 'Right'


def judge_motion(eye, glances):
    stripes = np.array([eye.stripes(places[0]) for places in glances])
    turn = np.sum(stripes[1:] * stripes[:-1].conj()).imag
    return abs(stripes).max(), 'Right' if turn < 0 else 'Left'


def judge_periphery(eye, glances):
    contrasts = np.array([[abs(eye.stripes(codes)) for codes in places] for places in glances]).max(axis=0)
    return contrasts.max(), ['Left', 'Up', 'Right', 'Down'][np.argmax(contrasts)]


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument('task', choices=['orientation', 'motion', 'periphery'])
    parser.add_argument('framebuffer')
    for name in ['sigma-px', 'threshold', 'slope']:
        parser.add_argument('--' + name, type=float, required=True)
    parser.add_argument('--eccentricity-px', type=int, default=0)
    parser.add_argument('--glances', type=int, default=1000, help='It answers after this many different pictures.')
    options = parser.parse_args()

    screen, server, random = open_screen(options.framebuffer), display.Display(), np.random.default_rng(1)
    eye, far = Eye(screen, options.sigma_px), options.eccentricity_px
    places = [(-far, 0), (0, -far), (far, 0), (0, far)] if far else [(0, 0)]
    answers = ['Left', 'Right'] + ['Up', 'Down'] * (len(places) == 4)

    def press(name):
        for event in [X.KeyPress, X.KeyRelease]:
            xtest.fake_input(server, event, server.keysym_to_keycode(XK.string_to_keysym(name)))
        server.sync()

    def stimulus_is_up():
        return screen[2, 2] == 255

    while True:
        while not stimulus_is_up():
            if screen[2, 2] != 0:  # A page, which has no square.
                press('space')
                time.sleep(0.05)
            time.sleep(0.002)
        glances = []
        while len(glances) < options.glances:
            time.sleep(0.008)
            glance = np.array([eye.glance(*place) for place in places])
            # A picture that changes while it is copied is torn.
            whole = np.array_equal(glance, [eye.glance(*place) for place in places])
            if not stimulus_is_up():
                break
            if whole and not (glances and np.array_equal(glance, glances[-1])):
                glances.append(glance)
        level, answer = globals()['judge_' + options.task](eye, glances) if glances else (0, None)
        sees = random.random() < 1 - 2 ** -(level / options.threshold) ** options.slope
        press(answer if sees else random.choice(answers))
        # On a busy machine it can miss the gap, and must then look again and not wait for ever.
        answered = time.monotonic()
        while stimulus_is_up() and time.monotonic() < answered + 3:
            time.sleep(0.002)


if __name__ == '__main__':
    main()
