"""Small files that would take a great deal of memory or time to read."""

import gzip
import io
import zipfile
from functools import partial

from tests.files.writers import WRITERS, hours

SCENARIO = b'study = "terrestrial"\n'


def packed(head, item, count, tail=b""):
    return gzip.compress(head + item * count + tail, 6)


def dotted(part=b"a", before=b"", after=b" = 1"):
    return SCENARIO + before + b".".join([part] * 20_000) + after


SCENARIOS = {
    "key of 20 000 parts": (dotted, "dotted parts"),
    "quoted parts": (partial(dotted, b' "a#" '), "dotted parts"),
    "heading of 20 000 parts": (partial(dotted, before=b"[", after=b"]"), "dotted parts"),
    "inline table": (partial(dotted, before=b'b = {c = """\'""", ', after=b" = 1}"), "dotted parts"),
    "24 million numbers": (partial(packed, SCENARIO + b"[record]\nrain_mm_h = [", b"0,", 24 * 10**6, b"]"), "values"),
    "a million tables": (partial(packed, SCENARIO, b"[[sites]]\n", 10**6), "keys and values"),
}
"""Each with how to make it, and the cause that its refusal has to name."""
DATA = {
    "24 million in JSON": (partial(packed, b'{"features": [', b"0,", 24 * 10**6, b"0]}"), "tags and values"),
    "KML line": (
        partial(packed, b"<kml><Placemark><LineString><coordinates>", b"1,1 ", 5 * 10**6,
                b"</coordinates></LineString></Placemark></kml>"),
        "coordinates",
    ),
    "GPX": (partial(packed, b"<gpx>", b'<wpt lat="1" lon="1"/>', 490_000, b"</gpx>"), "tags and values"),
    "OMM": (partial(packed, b"", b"RA_OF_ASC_NODE=1\n", 10**6), "keywords"),
    "element sets": (partial(packed, b"1 28057U 03049A   06177.78615833\n", b"a\n", 5 * 10**6), "lines"),
    "short rows": (partial(packed, b"time,visibility_km,a\n1,2,3\n", b"1\n", 3 * 10**6), "cells missing"),
    "places": (partial(packed, b"name,coordinates\n", b"a,1 1\n", 3 * 10**6), "rows"),
}  # fmt: skip
_WIDE = b"link.range_km," + ",".join(f"c{number}" for number in range(1900)).encode() + b"\n"
LINKS = {
    "short links": (partial(packed, b"link.range_km,a,b\n" + b"1,2,3\n" * 30, b"1\n", 3 * 10**6), "cells missing"),
    "wide links": (partial(packed, _WIDE, b"1" + b",ab" * 1900 + b"\n", 2000), "MB of memory"),
    "links on a map": DATA["KML line"],
}


def days_in_a_zip(days, write=WRITERS["plain table"], change=lambda day, text: text):
    """A file a day, and the same hours as one file."""
    rows, content = hours(24 * days), io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for day in range(days):
            archive.writestr(f"{day:04}.csv", change(day, write(rows[24 * day : 24 * day + 24])))
    return content.getvalue(), write(rows)
