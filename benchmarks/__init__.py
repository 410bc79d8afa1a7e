"""Speed and memory targets. Run one with `python -m benchmarks.<name>`."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as in the dashboard and the command
