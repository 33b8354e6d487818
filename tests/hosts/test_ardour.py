"""Plays the built VST3 bundle in a headless Ardour, which has a home folder of its own."""

import os
import shutil
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from levels import level_db
from pedalboard.io import AudioFile

RATE = 48_000
SEED = 4321
# Seconds and Rain Intensity: steady, up to a downpour, and down to nothing.
LANE = [(0, 0.25), (3, 0.25), (5, 0.9), (8, 0.9), (9, 0), (11, 0)]
SECONDS = LANE[-1][0]
# The plugin fades in over 10 ms when the transport starts.
FADE = RATE // 100
# Ardour gives a plugin the position of its output, not of its input, so the take is this late.
LATENCY = 192
# Ardour's shaped dither is at -94 dBFS.
DITHER_DB = -90


def run(*words, **options):
    done = subprocess.run(
        [str(word) for word in words],
        check=False,
        capture_output=True,
        text=True,
        timeout=300,
        **options,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def read(path):
    with AudioFile(str(path)) as file:
        return file.read(file.frames)


@pytest.fixture(scope="module")
def ardour(bundle, tmp_path_factory):
    """Runs one of the scripts beside this file, each time in a new process."""
    found = sorted(Path("/usr/bin").glob("ardour*-lua"))
    assert found, "Ardour is not installed"
    libraries = Path("/usr/lib") / found[-1].name.removesuffix("-lua")
    home = tmp_path_factory.mktemp("home")
    env = {
        "PATH": os.environ["PATH"],
        "HOME": str(home),
        "LD_LIBRARY_PATH": str(libraries),
    }
    installed = shutil.copytree(bundle, home / ".vst3/Squall.vst3")
    # Ardour trusts a scan only if it is newer than the bundle, in whole seconds.
    time.sleep(2)
    run(libraries / "ardour-vst3-scanner", "-f", installed, env=env)
    return lambda script, *words: run(
        found[-1], Path(__file__).with_name(script), *words, env=env
    )


def test_a_saved_session_reopens_and_exports_what_the_command_line_renders(
    ardour, squall, tmp_path
):
    points = [f"{seconds},{intensity}" for seconds, intensity in LANE]
    session, lane, render = (
        tmp_path / name for name in ["session", "lane.csv", "render.wav"]
    )
    ardour("ardour_save.lua", session, RATE, SEED, *points)
    ardour("ardour_export.lua", session, SECONDS * RATE)
    lane.write_text("\n".join(["time,rain_intensity", *points]))
    options = ["--seconds", SECONDS, "--seed", SEED, "--automation", lane]
    run(squall, "render", "rain", "-o", render, *options)
    exported, rendered = read(session / "export.wav"), read(render)
    assert exported.shape == rendered.shape

    steady = np.s_[:, FADE : LANE[1][0] * RATE - LATENCY]
    assert level_db(rendered[steady]) > DITHER_DB + 30
    assert level_db(exported[:, LATENCY:][steady] - rendered[steady]) < DITHER_DB

    # Ardour moves a lane in steps, so from the first ramp on the drops fall a little differently.
    ours, theirs = (
        np.array([level_db(second) for second in np.split(audio, SECONDS, axis=1)])
        for audio in [rendered, exported]
    )
    assert np.abs(ours - theirs)[:9].max() < 1
    assert theirs[6] > theirs[1] + 15
    assert theirs[10] < DITHER_DB


def test_squall_16_fills_a_bus_of_16_channels(ardour, tmp_path):
    assert "passed" in ardour("ardour_16_channels.lua", tmp_path / "session")
