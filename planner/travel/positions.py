"""Places as single numbers, so that they can be sorted, searched and used as keys."""

import numpy as np
from numpy.typing import NDArray

from planner.model.geo import Points

# A longitude and a latitude, as the real and the imaginary part of one number.
Positions = NDArray[np.complex128]


def positions_of(places: Points) -> Positions:
    """Make one number of each longitude and latitude."""
    return np.ascontiguousarray(places, dtype=np.float64).view(np.complex128).ravel()
