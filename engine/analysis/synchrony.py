"""Phase synchrony (PSC) between epidemic curves."""

import numpy as np
from numpy.typing import NDArray

from engine.results.result import Array

EXPLANATION = (
    "PSC (phase synchrony) is 1 when two curves rise and fall with a constant gap in timing, and near 0 when "
    "their timing is unrelated. It shows similar timing, not that travel caused it."
)


def phases(curves: Array) -> NDArray[np.complex128]:
    """The phase of each centred curve's analytic signal, as a point on the unit circle. Time is axis 0."""
    from scipy.signal import hilbert  # slow to import

    return np.exp(1j * np.angle(hilbert(curves - curves.mean(axis=0), axis=0)))


def psc(first: Array, second: Array, least_range: float = 1e-6) -> Array:
    """PSC of matching curves `[time, ...]`; NaN where either varies by less than `least_range`."""
    value = np.abs((phases(first) * phases(second).conj()).mean(axis=0)).clip(max=1)
    return np.where(np.minimum(np.ptp(first, axis=0), np.ptp(second, axis=0)) < least_range, np.nan, value)
