"""Results in, plotly figures out. A study's charts are in the package named for it, listed in its `CHARTS`."""
