"""Opens the real window of the program named by SQUALL_APP. Run it under xvfb-run."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

DEFAULT_APP = Path(__file__).parents[2] / "target/debug/squall-app"
DEFAULT_SIZE = (1120, 720)
SMALLEST_SIZE = (900, 600)
# Places in the window, which stay put at any size.
TABS = [(x, 70) for x in (308, 378, 444, 499, 554, 604, 668, 742, 805, 248)]
INTENSITY_FADER = (110, 134)
# These are for the default size.
SAVE_BUTTON = (630, 23)
SPECTROGRAM_BUTTON = (360, 444)


def run(*command):
    words = [str(word) for word in command]
    return subprocess.run(words, check=True, capture_output=True, timeout=120).stdout


def eventually(condition):
    for _ in range(600):
        if condition():
            return True
        time.sleep(0.1)
    return False


class Window:
    def __init__(self):
        self.id = int(
            run("xdotool", "search", "--sync", "--onlyvisible", "--name", "^Squall$")
        )
        assert eventually(lambda: len(np.unique(self.pixels())) > 100), (
            "nothing is drawn"
        )

    def pixels(self):
        _, size, _, grey = run(
            "import", "-window", self.id, "-depth", 8, "pgm:-"
        ).split(b"\n", 3)
        width, height = map(int, size.split())
        return np.frombuffer(grey, np.uint8).reshape(height, width).astype(int)

    def move(self, place):
        run("xdotool", "mousemove", "--window", self.id, *place, "sleep", 0.3)

    def click(self, place):
        self.move(place)
        run("xdotool", "click", 1)

    def changes(self, area, act):
        """Whether a tenth of the area comes to look different after `act`."""
        before = self.pixels()[area]
        act()
        return eventually(lambda: np.mean(abs(self.pixels()[area] - before) > 4) > 0.1)


@pytest.fixture
def window(tmp_path):
    command = [os.environ.get("SQUALL_APP", DEFAULT_APP), "--backend", "dummy"]
    home = {"HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    with subprocess.Popen(command, env=os.environ | home) as app:
        try:
            yield Window()
            app.send_signal(signal.SIGINT)
            assert app.wait(timeout=60) == 130
        finally:
            app.kill()


def test_the_spectrogram_moves_and_every_view_draws_in_the_smallest_window(window):
    assert window.pixels().shape[::-1] == DEFAULT_SIZE
    window.click(SPECTROGRAM_BUTTON)
    time.sleep(1)
    assert window.changes(np.s_[480:660, 630:730], lambda: None)

    run("xdotool", "windowsize", "--sync", window.id, *SMALLEST_SIZE)
    assert window.pixels().shape[::-1] == SMALLEST_SIZE
    for tab in TABS:
        underline = np.s_[82:86, tab[0] - 10 : tab[0] + 10]
        assert window.changes(underline, lambda tab=tab: window.click(tab))


def test_a_dragged_control_is_saved_in_the_users_folder(window, tmp_path):
    window.move(INTENSITY_FADER)
    run("xdotool", "mousedown", 1, "sleep", 0.3)
    window.move((150, 134))
    assert window.changes(np.s_[130:139, 192:202], lambda: window.move((400, 134)))
    run("xdotool", "mouseup", 1)

    assert window.changes(np.s_[60:, :], lambda: window.click(SAVE_BUTTON))
    run("xdotool", "sleep", 1, "key", "Return")
    folder = tmp_path / "squall/presets"
    assert eventually(lambda: any(folder.glob("*.json")))
    [file] = folder.glob("*.json")
    assert json.loads(file.read_text())["layers"][0]["controls"]["intensity"] == 1
