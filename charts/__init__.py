"""Results in, plotly figures out. A study's charts are in the package named for it, listed in its `CHARTS`.

`report` is the Python interface; everything below it may change.
"""

from .report_page import report

__all__ = ["report"]
