"""Results in, plotly figures out. A study's charts are in the package named for it, listed in its `CHARTS`.

`figures` and `report` are the Python interface; everything below them may change.
"""

from .gallery import figures
from .report_page import report

__all__ = ["figures", "report"]
