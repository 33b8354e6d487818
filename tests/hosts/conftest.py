"""The builds under test: SQUALL_VST3 names the bundle, and SQUALL the command line."""

import os
from pathlib import Path

import pytest

TARGET = Path(__file__).parents[2] / "target"


@pytest.fixture(scope="session")
def bundle() -> Path:
    return Path(os.environ.get("SQUALL_VST3", TARGET / "bundled/Squall.vst3")).resolve()


@pytest.fixture(scope="session")
def squall() -> Path:
    return Path(os.environ.get("SQUALL", TARGET / "release/squall")).resolve()
