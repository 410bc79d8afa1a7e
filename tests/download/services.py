"""Stand-ins for the three services, on 127.0.0.1. No test may reach the real ones."""

import io
import re
import threading
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

import numpy as np
from PIL import Image

from models.files.download.services import SERVICES
from tests.files import writers

HOURS = 400


def at(root):
    """The services, each moved to a folder of a local server."""
    assert urlsplit(root).hostname == "127.0.0.1"
    return {name: replace(one, root=f"{root}/{name}/", pause_s=0) for name, one in SERVICES.items()}


def year_of(write, year, hours=HOURS):
    start = datetime(int(year), 1, 12)
    return write([row._replace(time=start + timedelta(hours=n)) for n, row in enumerate(writers.hours(hours))]).encode()


def tile(height_m):
    picture = io.BytesIO()
    Image.fromarray(np.full((256, 256, 3), [*divmod(32768 + height_m, 256), 0], np.uint8)).save(picture, "PNG")
    return picture.getvalue()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        with suppress(ConnectionError):
            (self.server.answer or Handler.as_usual)(self)

    def as_usual(self):
        """The Mesonet sends bare headings for what it lacks, and NOAA a 404."""
        if self.path.startswith("/iem/cgi-bin/request/asos.py?"):
            query = {key: values[0] for key, values in parse_qs(urlsplit(self.path).query).items()}
            lacking = {query["station"], query["year1"], "iem"} & self.server.lacking
            self.send(year_of(writers.iem, query["year1"], 0 if lacking else HOURS))
        elif found := re.fullmatch(r"/ghcnh/oa/.*/psv/GHCNh_\w\wI0000(\w{4})_(\d{4})\.psv", self.path):
            lacking = set(found.groups()) & self.server.lacking
            self.send(b"", 404) if lacking else self.send(year_of(writers.ghcnh, found[2]))
        elif re.fullmatch(r"/terrarium/terrarium/\d+/\d+/\d+\.png", self.path):
            self.send(tile(321))
        else:
            self.send(b"", 404)

    def send(self, body, status=200, **headers):
        self.send_response(status)
        for name, value in ({"Content_Length": len(body)} | headers).items():
            if value is not None:
                self.send_header(name.replace("_", "-"), str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def local_server():
    """`asked` lists its requests. Set `answer` to reply otherwise, or add airports and years to `lacking`."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked, server.answer, server.lacking = [], None, set()
        server.root = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
