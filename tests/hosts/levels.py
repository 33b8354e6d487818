"""Measures that the tests of all hosts share."""

import numpy as np


def level_db(audio: np.ndarray) -> float:
    return 10 * np.log10(np.mean(np.square(audio, dtype=float)) + 1e-30)
