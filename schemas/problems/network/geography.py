"""How far one site lies from another."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from marshmallow import post_load

from schemas.columns.fields import Section, Value
from schemas.columns.fuzzy import Floats, Ints
from schemas.columns.kinds import POSITIVE, Choice
from schemas.columns.table import Rows

_RADIUS = {"km": 6371.0088, "mi": 6371.0088 / 1.609344}


@dataclass(frozen=True)
class Geography:
    unit: str = "km"
    detour: float = 1.0


class GeographySchema(Section):
    unit = Value(Choice(tuple(_RADIUS)), "Of all distances.", load_default=Geography.unit)
    detour = Value(POSITIVE, "The factor from a great circle to a road.", load_default=Geography.detour)

    @post_load
    def _as_geography(self, data: dict[str, Any], **kwargs: Any) -> Geography:
        return Geography(**data)


class Distances:
    def __init__(self, sites: Rows, listed: Rows, geography: Geography) -> None:
        self._count, self._diameter = len(sites), 2 * _RADIUS[geography.unit] * geography.detour
        self._latitude, self._longitude = (np.radians(sites[axis]) for axis in ("latitude", "longitude"))
        self._narrowing = np.cos(self._latitude)
        origin, destination = listed["origin"], listed["destination"]
        # The way there comes first, so the way back is only what is left without a row of its own.
        keys = np.concatenate([origin * self._count + destination, destination * self._count + origin])
        self._keys, first = np.unique(keys, return_index=True)
        self._listed = np.tile(listed["distance"], 2)[first]

    def between(self, origin: Ints, destination: Ints) -> Floats:
        """NaN where it cannot be had. The arrays may be of any shapes that broadcast."""
        north, east = (
            np.sin((axis[origin] - axis[destination]) / 2) for axis in (self._latitude, self._longitude)
        )
        half_chord = np.sqrt(north**2 + self._narrowing[origin] * self._narrowing[destination] * east**2)
        distance = np.where(origin == destination, 0, self._diameter * np.arcsin(half_chord.clip(max=1)))
        if len(self._keys):
            key = origin * self._count + destination
            place = np.searchsorted(self._keys, key).clip(max=len(self._keys) - 1)
            distance = np.where(self._keys[place] == key, self._listed[place], distance)
        return distance

    def unplaced(self, origin: int, destination: int) -> tuple[int, int]:
        """The one of the two that lacks coordinates, and the other."""
        is_placed = not np.isnan(self._latitude[origin] + self._longitude[origin])
        return (destination, origin) if is_placed else (origin, destination)
