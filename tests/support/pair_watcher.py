"""A simulated observer of two clips side by side, that sees nothing but the X screen: pair_watcher.py TRIALS X X.

The left half of each clip has its frame's number as its code, and the right half a code that names it. The watcher
reads one row of the screen in one request, which the server cannot mix from two refreshes. It chooses the clip with the
higher code, and prints all that it saw.
"""
import json
import sys
import time

from Xlib import X, XK, display
from Xlib.ext import xtest

trials, *centres = map(int, sys.argv[1:])
server = display.Display()
screen = server.screen()


def press(name):
    for event in [X.KeyPress, X.KeyRelease]:
        xtest.fake_input(server, event, server.keysym_to_keycode(XK.string_to_keysym(name)))
    server.sync()


def row():
    image = screen.root.get_image(0, screen.height_in_pixels // 2, screen.width_in_pixels, 1, X.ZPixmap, 0xFFFFFFFF)
    return image.data[1::4]


def glance():
    """The frame and the name on the left, and then on the right; or None while there are no clips."""
    greens = row()
    seen = [greens[centre + offset] for centre in centres for offset in (-10, 10)]
    return seen if min(seen[1::2]) >= 200 else None


watched = []
press('space')
for trial in range(trials):
    deadline, glances = time.time() + 60, []
    while ((seen := glance()) or not glances) and time.time() < deadline:
        if seen and seen not in glances[-1:]:
            glances.append(seen)
        time.sleep(0.001)
    watched.append(glances)
    press('Left' if glances[0][1] > glances[0][3] else 'Right')
print(json.dumps(watched))
