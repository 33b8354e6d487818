"""Talks to the program named by SQUALL_APP with python-osc, on loopback. Run it under xvfb-run."""

import contextlib
import os
import re
import socket
import struct
import subprocess
import time

import pytest
from pythonosc.osc_bundle_builder import IMMEDIATELY, OscBundleBuilder
from pythonosc.osc_message_builder import OscMessageBuilder
from pythonosc.osc_packet import OscPacket
from test_app import DEFAULT_APP, eventually

APP = os.environ.get("SQUALL_APP", DEFAULT_APP)
RATE = 20


def udp():
    opened = socket.socket(type=socket.SOCK_DGRAM)
    opened.bind(("127.0.0.1", 0))
    opened.settimeout(30)
    return opened


def message(path, *values, kind=None):
    builder = OscMessageBuilder(f"/squall/{path}")
    for value in values:
        builder.add_arg(value, kind)
    return builder.build()


def bundle(*contents):
    builder = OscBundleBuilder(IMMEDIATELY)
    for content in contents:
        builder.add_content(content)
    return builder.build()


class App:
    def __init__(self, log, ours):
        self.log, self.socket = log, ours

    def says(self, pattern):
        assert eventually(lambda: re.search(pattern, self.log.read_text())), pattern
        return re.search(pattern, self.log.read_text())

    def address(self):
        return "127.0.0.1", int(self.says(r"OSC listens on 127\.0\.0\.1:(\d+)")[1])

    def send(self, packet):
        self.socket.sendto(packet.dgram, self.address())

    def signals(self, layer):
        """The next bundle about this layer."""
        deadline = time.monotonic() + 30
        while time.monotonic() < deadline:
            messages = [it.message for it in OscPacket(self.socket.recv(2048)).messages]
            if messages[0].address.startswith(f"/squall/signal/{layer}/"):
                return {it.address.split("/")[-1]: it.params[0] for it in messages}
        pytest.fail(f"no signals of {layer}")

    def comes_to(self, layer, condition):
        return any(condition(self.signals(layer)) for _ in range(20 * RATE))

    def reaches(self, layer, intensity):
        return self.comes_to(layer, lambda it: abs(it["intensity"] - intensity) < 1e-4)


@contextlib.contextmanager
def started(folder, port):
    log = folder / "log"
    environment = os.environ | {"HOME": str(folder), "XDG_DATA_HOME": str(folder)}
    with udp() as ours, log.open("w") as output:
        flags = f"--osc {port} --backend dummy --osc-rate={RATE} --osc-send"
        command = [APP, *flags.split(), str(ours.getsockname()[1])]
        with subprocess.Popen(command, env=environment, stderr=output) as process:
            try:
                yield App(log, ours)
                assert process.poll() is None
            finally:
                process.kill()


@pytest.fixture
def app(tmp_path):
    with started(tmp_path, 0) as running:
        yield running


def test_values_of_every_type_set_controls_and_signals_come_back_at_the_rate(app):
    for value, kind, intensity in [
        (0.25, "f", 0.25),
        (1, "i", 1),
        (0.75, "d", 0.75),
        (0, "h", 0),
        ("40%", "s", 0.4),
        (7.0, "f", 1),
    ]:
        app.send(message("rain_intensity", value, kind=kind))
        assert app.reaches("rain", intensity)

    inner = bundle(message("layer/wind/speed", 0.6))
    app.send(bundle(message("fire_intensity", 0.3), inner))
    assert app.reaches("fire", 0.3) and app.reaches("wind", 0.6)
    start = time.monotonic()
    gusts = [app.signals("wind")["gust"] for _ in range(3 * RATE)]
    assert time.monotonic() - start == pytest.approx(3, rel=0.25)
    assert 0.15 <= min(gusts) < max(gusts) <= 1.85
    assert app.signals("fire")["energy"] > 0 and app.signals("rain")["spawn_rate"] > 0

    app.send(message("play_mode", "notes"))
    assert app.reaches("rain", 0)


def test_sources_move_and_one_shots_fire(app):
    assert app.comes_to("rain", lambda it: it["level"] > 1e-3)
    app.send(message("layer/rain/place", 900, 0, 0, 1))
    assert app.comes_to("rain", lambda it: 0 < it["level"] < 1e-4)

    app.send(message("impact_intensity", 0.5))
    assert app.reaches("impact", 0.5)
    before = app.signals("impact")["onsets"]
    for count, hit in enumerate(
        [message("layer/impact/hit"), message("impact_trigger", 1)], 1
    ):
        app.send(hit)
        assert app.comes_to("impact", lambda it, n=count: it["onsets"] == before + n)


def test_it_plays_on_through_malformed_packets_and_a_flood(app):
    address = app.address()
    nested = message("rain_intensity", 0.0).dgram
    for _ in range(3000):
        nested = b"#bundle\0" + bytes(8) + struct.pack(">i", len(nested)) + nested
    app.socket.sendto(nested, address)
    app.says("bundles are nested more than 8 deep")

    rubbish = [b"", b"/squall/rain_gain\0\0\0,f\0\0", b"#bundle\0", bytes(range(256))]
    rubbish += [message("rain_intensity", float("nan")).dgram, message("x").dgram]
    for packet in rubbish * 5000:
        app.socket.sendto(packet, address)
    for _ in range(2 * RATE):
        assert app.signals("rain")["intensity"] == 0.5
    app.send(message("rain_intensity", 0.9))
    assert app.reaches("rain", 0.9)


def test_a_busy_port_is_reported_and_taken_when_it_is_free(tmp_path):
    with udp() as occupant, started(tmp_path, occupant.getsockname()[1]) as app:
        app.says(r"OSC cannot listen on 127\.0\.0\.1:\d+: the port is busy")
        assert app.comes_to("rain", lambda it: it["level"] > 0)
        occupant.close()
        app.send(message("rain_intensity", 0.1))
        assert app.reaches("rain", 0.1)


def test_the_flags_are_listed_and_checked():
    def run(*flags):
        options = {"capture_output": True, "text": True, "timeout": 60}
        return subprocess.run([APP, *flags], check=False, **options)

    usage = run("--help").stdout
    assert "--osc-send" in usage and "--backend" in usage
    mistake = run("--osc", "70000")
    assert mistake.returncode == 2 and "neither a port" in mistake.stderr
