"""Rain that moves over a network: one travelling cell, or a random field with an event forced into it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from ....geo.plane import Places, mesh
from ....numerics import Array, Values, unit_rule
from .path_rain import PathRain, log_covariance

_PATHS_A_BATCH = 4096


@dataclass(frozen=True)
class RainCell:
    """Rain that falls off exponentially from a centre moving in a straight line."""

    peak_mm_h: float
    radius_km: float
    start: complex
    speed_m_s: float
    heading_deg: float
    """Anticlockwise from east."""

    @property
    def velocity_km_s(self) -> complex:
        return complex(self.speed_m_s / 1000 * np.exp(1j * np.radians(self.heading_deg)))

    def centre(self, time_s: Values) -> Array:
        return np.asarray(self.start + self.velocity_km_s * time_s)

    def rate_mm_h(self, places: Places, time_s: Values) -> Array:
        return np.asarray(self.peak_mm_h * np.exp(-np.abs(places - self.centre(time_s)) / self.radius_km))

    def attenuation_db(
        self, starts: Places, ends: Array, times_s: Array, k: float, alpha: float, nodes: int = 64
    ) -> Iterator[Array]:
        """Every path's attenuation at each time in turn, integrated along the path itself."""
        shares, weights = unit_rule(nodes)
        places = np.asarray(starts)[..., None] + (ends - starts)[..., None] * shares
        east, north = places.real.astype(np.float32), places.imag.astype(np.float32)
        scale_db = k * self.peak_mm_h**alpha * np.abs(ends - starts)
        for centre in self.centre(times_s).tolist():
            distance_km = np.sqrt(np.square(east - centre.real) + np.square(north - centre.imag))
            yield scale_db * (
                np.exp(np.maximum(distance_km * -float(alpha / self.radius_km), -60)) @ weights.astype(np.float32)
            )


@dataclass(frozen=True)
class Raster:
    """A square net of points that repeats beyond its edges. Values on it are flat, with east running fastest."""

    corner: complex
    step_km: float
    count: int

    @classmethod
    def covering(cls, places: Array, step_km: float, *, spare: float = 1.0, most: int = 256) -> "Raster":
        """Centred on some places and `spare` times as wide; coarser than asked if it would exceed `most` a side."""
        low, high = complex(places.real.min(), places.imag.min()), complex(places.real.max(), places.imag.max())
        width_km = spare * max((high - low).real, (high - low).imag, step_km)
        count = min(16 * int(np.ceil((width_km / step_km + 3) / 16)), most)
        step_km = max(step_km, width_km / (count - 3))
        return cls((low + high) / 2 - (1 + 1j) * step_km * (count - 1) / 2, step_km, count)

    @classmethod
    def for_cells(cls, places: Array) -> "Raster":
        """For a random field over paths between these places, with room for it to drift before it repeats."""
        return cls.covering(places, 0.4, spare=2, most=192)

    @property
    def places(self) -> Array:
        axis = self.step_km * np.arange(self.count)
        return self.corner + mesh(axis, axis)

    def wrapped_km(self, origin: complex) -> Array:
        """The distance from a place to the nearest repeat of each point."""
        width_km, offsets = self.count * self.step_km, self.places - origin
        return np.asarray(np.abs(offsets - width_km * np.round(offsets / width_km)))

    def reader(self, places: Array, weights: Values = 1.0) -> csr_array:
        """A row for each row of places: the weighted sum of the values there, interpolated bilinearly."""
        position = (places - self.corner) / self.step_km
        column, row = np.floor(position.real), np.floor(position.imag)
        east, north = (position.real - column).astype(np.float32), (position.imag - row).astype(np.float32)
        columns = [(column.astype(np.int32) + i) % self.count for i in (0, 1)]
        rows = [(row.astype(np.int32) + j) % self.count * self.count for j in (0, 1)]
        weights = np.asarray(weights, dtype=np.float32)
        index = np.hstack([j + i for j in rows for i in columns])
        shares = np.hstack([weights * a * b for a in (1 - north, north) for b in (1 - east, east)])
        pointers = index.shape[1] * np.arange(len(index) + 1, dtype=np.int32)
        return csr_array((shares.ravel(), index.ravel(), pointers), shape=(len(index), self.count**2))

    def path_reader(self, starts: Places, ends: Array, nodes: int = 64) -> csr_array:
        """Times a value per km on the raster, this gives its integral along each of a flat list of paths."""
        shares, weights = unit_rule(nodes)
        along = (ends - starts)[:, None]
        return self.reader(np.reshape(starts, (-1, 1)) + along * shares, np.abs(along) * weights)

    def integrate(self, frames: Array, starts: Places, ends: Array, nodes: int = 64) -> Array:
        """The integral along each path of each frame (a row of values per km), with frames on the first axis."""
        starts, ends = np.broadcast_arrays(starts, ends)
        by_point = np.ascontiguousarray(frames.T, dtype=np.float32)
        batches = (slice(first, first + _PATHS_A_BATCH) for first in range(0, ends.size, _PATHS_A_BATCH))
        starts, flat_ends = starts.ravel(), ends.ravel()
        sums = [self.path_reader(starts[batch], flat_ends[batch], nodes) @ by_point for batch in batches]
        return np.vstack(sums).T.reshape(len(frames), *ends.shape)


def random_storm(
    raster: Raster, rain: PathRain, track: RainCell, times_s: Array, dynamic_per_s: float, seed: int
) -> Iterator[Array]:
    """The rain rate on a raster at each time, from the climate's own field as it drifts and changes.

    A random hour is nearly always dry, so the field is conditioned to reach the track's peak where and when the track
    is halfway. The raster should be twice as wide as the network. `rain` must not be dry.
    """
    middle = len(times_s) // 2
    event_s, event = times_s[middle], complex(track.centre(times_s[middle]))
    history = _drifting_field(raster, rain, track.velocity_km_s, times_s[: middle + 1], dynamic_per_s, seed)
    for unforced in history:  # noqa: B007 - only the last is wanted, and keeping them all would take much memory
        pass
    wanted = rain.alpha * np.log(track.peak_mm_h / rain.rate.median)
    lift = (wanted - (raster.reader(np.array([[event]])) @ unforced)[0]) / rain.spread**2
    fields = _drifting_field(raster, rain, track.velocity_km_s, times_s, dynamic_per_s, seed)
    for time_s, field in zip(times_s, fields, strict=True):
        near = log_covariance(
            raster.wrapped_km(complex(track.centre(time_s))), rain.spread, rain.correlation.correlation_km
        )
        forced = field + lift * np.exp(-dynamic_per_s * abs(time_s - event_s)) * near
        yield rain.rate.median * np.exp(forced / rain.alpha)


def _drifting_field(
    raster: Raster, rain: PathRain, velocity_km_s: complex, times_s: Array, dynamic_per_s: float, seed: int
) -> Iterator[Array]:
    """The log of the specific attenuation over its median, advected, and decorrelating as in Maseng-Bakken (1981)."""
    shape, chance = (raster.count, raster.count), np.random.default_rng(seed)
    covariance = log_covariance(raster.wrapped_km(raster.corner), rain.spread, rain.correlation.correlation_km)
    amplitude = np.sqrt(np.maximum(np.fft.rfft2(covariance.reshape(shape)).real, 0))
    east, north = np.fft.rfftfreq(raster.count, raster.step_km), np.fft.fftfreq(raster.count, raster.step_km)[:, None]
    rate_per_s = dynamic_per_s + 2j * np.pi * (east * velocity_km_s.real + north * velocity_km_s.imag)
    waves = np.zeros_like(rate_per_s)
    for step_s in np.diff(times_s, prepend=np.nan):
        fresh = amplitude * np.fft.rfft2(chance.standard_normal(shape))
        if np.isnan(step_s):
            waves = fresh
        else:
            waves = waves * np.exp(-rate_per_s * step_s) + np.sqrt(-np.expm1(-2 * dynamic_per_s * step_s)) * fresh
        yield np.fft.irfft2(waves, shape).ravel()
