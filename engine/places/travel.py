"""Travel between regions, estimated from their sizes and distances alone.

The powers were fitted to movers between India's states in Census 2011. A typical pair is out by a factor of 2.8.
"""

import numpy as np

from engine.results.result import Array

_EARTH_RADIUS_KM = 6371
_SIZE_POWER, _DISTANCE_POWER = 0.74, 1.31
_NEAREST_KM = 10
_PARTNERS = 6


def distances_km(latitude: Array, longitude: Array) -> Array:
    """Along great circles, between every two places."""
    north, east = np.radians(latitude), np.radians(longitude)
    along, across = (np.sin(np.subtract.outer(angle, angle) / 2) ** 2 for angle in (north, east))
    haversine = along + np.outer(np.cos(north), np.cos(north)) * across
    return 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine.clip(0, 1)))


def attraction(population: Array, latitude: Array, longitude: Array, area_km2: Array) -> Array:
    """Each pair's weight, the same both ways. Only a region's strongest partners are kept."""
    radius = np.sqrt(area_km2 / np.pi)
    # Without the floor, a city and the province around it would take most of a country's travel.
    apart = np.maximum(distances_km(latitude, longitude), np.add.outer(radius, radius) / 2).clip(_NEAREST_KM)
    weights = np.outer(population, population) ** _SIZE_POWER / apart**_DISTANCE_POWER
    np.fill_diagonal(weights, 0)
    # Partners that tie must not be told apart by round-off, which follows the order of the rows.
    weakest = np.sort(weights, axis=1)[:, -min(_PARTNERS, len(weights))] * (1 - 1e-12)
    return np.where(weights >= np.minimum.outer(weakest, weakest), weights, 0)
