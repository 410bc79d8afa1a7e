"""Cloud observed at several sites at the same instants."""

from dataclasses import dataclass

import numpy as np

from ...numerics import Array, lazy
from ..cloud_correlation import mask_correlation


@dataclass(frozen=True, eq=False)
class CloudRecord:
    """Only the samples at which every site has data. The arrays have a row for each site."""

    cover: Array
    """The share of the sky under cloud, 0-1."""
    cloudy: Array
    index: Array
    """Each sample's place in the whole record, gaps included."""
    dropped: int
    step_min: float
    start: np.datetime64 | None

    @classmethod
    def from_cover(
        cls, cover_pct: Array, threshold_pct: float, step_min: float, start: np.datetime64 | None = None
    ) -> "CloudRecord":
        """From evenly spaced samples with nan for no data. A site is cloudy above the threshold."""
        index = np.flatnonzero(~np.isnan(cover_pct).any(axis=0))
        kept = np.ascontiguousarray(cover_pct[:, index])
        dropped = cover_pct.shape[1] - len(index)
        return cls((kept / 100).astype(np.float32), kept > threshold_pct, index, dropped, step_min, start)

    def __len__(self) -> int:
        return len(self.index)

    @property
    def days(self) -> float:
        return len(self) * self.step_min / 1440

    @lazy
    def times(self) -> Array | None:
        if self.start is None:
            return None
        return np.asarray(self.start + np.round(self.index * self.step_min * 60).astype("timedelta64[s]"))

    @lazy
    def month(self) -> Array | None:
        """From 0 for January."""
        return None if self.times is None else self.times.astype("datetime64[M]").astype(int) % 12

    @lazy
    def together(self) -> Array:
        """The share of the samples in which each two sites are both cloudy; each site's own is on the diagonal."""
        ones = self.cloudy.astype(np.float32)
        return np.asarray((ones @ ones.T).astype(float) / len(self))

    @lazy
    def correlation(self) -> Array:
        share = np.diag(self.together)
        correlation = mask_correlation(share[:, None], share, self.together)
        np.fill_diagonal(correlation, 1)
        return correlation

    def by_month(self, values: Array) -> Array | None:
        """The mean of a value for each sample, by calendar month; nan for a month with no data."""
        if self.month is None:
            return None
        counts = np.bincount(self.month, minlength=12)
        return np.where(counts > 0, np.bincount(self.month, values, 12) / np.maximum(counts, 1), np.nan)

    def by_year(self, values: Array) -> dict[int, float]:
        """The same by calendar year, for the years of which at least three quarters were observed."""
        if self.times is None:
            return {}
        years = self.times.astype("datetime64[Y]").astype(int) + 1970
        present, counts = np.unique(years, return_counts=True)
        whole = present[counts * self.step_min / 1440 >= 0.75 * 365]
        return {int(year): float(values[years == year].mean()) for year in whole}
