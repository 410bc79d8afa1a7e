"""What a data file holds."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .source import DataFile
from .weather import read_weather


def describe(files: Sequence[DataFile], options: Mapping[str, str]) -> dict[str, Any]:
    seen = read_weather(files, options)
    valid = seen.visibility_km[~np.isnan(seen.visibility_km)]
    return {
        "kind": "weather",
        "format": seen.format,
        "rows": len(seen.time),
        "rows_valid_visibility": len(valid),
        "rows_below_1km": int((valid < 1).sum()),
        "min_visibility_km": float(valid.min()) if len(valid) else None,
        "warnings": seen.warnings,
    }
