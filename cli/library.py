"""The models, under the name they have here: `models` in a checkout, `fadeline.models` once installed."""

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING or __package__ == "cli":
    import models
    from models import data, studies
    from models.explore import batch, solve, sweep, workers
    from models.files import inspection
    from models.files.export import csv_text
    from models.files.tabular import source
    from models.studies import validation
else:
    from .. import models
    from ..models import data, studies
    from ..models.explore import batch, solve, sweep, workers
    from ..models.files import inspection
    from ..models.files.export import csv_text
    from ..models.files.tabular import source
    from ..models.studies import validation

__all__ = [
    "batch", "csv_text", "data", "inspection", "models", "reporter", "solve", "source", "studies", "sweep",
    "validation", "workers",
]  # fmt: skip


def reporter() -> Callable[..., str]:
    """`charts.report`, imported only now because plotly is slow to load."""
    report: Callable[..., str] = import_module(models.__name__.removesuffix("models") + "charts").report
    return report
