"""Serves the plotly.js that comes with the Python package, so that charts need no network."""

import gzip
from functools import cache

import plotly.offline
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

LIBRARY = f"plotly-{plotly.__version__}.min.js"
"""Relative to any page, so that it also works under a proxy's path."""


@cache
def packed_library() -> bytes:
    return gzip.compress(plotly.offline.get_plotlyjs().encode(), compresslevel=3)


def _serve(request: Request) -> Response:
    headers = {"Cache-Control": "public, max-age=31536000, immutable", "Content-Encoding": "gzip"}
    return Response(packed_library(), media_type="text/javascript", headers=headers)


ROUTE = Route(f"/{{folder:path}}{LIBRARY}", _serve)
