"""How much the readers take. Thirty years of five-minute reports are 3.2 million rows."""

from ...errors import InputError

MOST_BYTES = 1_500_000_000
"""Of one file, and of all the files of one record once they are unpacked."""
MOST_ROWS = 4_000_000
MOST_COLUMNS = 2_000
MOST_FILES = 2_000
MOST_STATIONS = 500
MOST_WORKBOOK_BYTES = 400_000_000
MOST_WORKBOOK_CELLS = 20_000_000
MOST_MARKUP_ITEMS = 1_500_000
"""Tags, attributes and values in XML or JSON."""
MOST_PADDED_CELLS = 20_000_000
"""Short rows are padded to the width of the header, which must not blow a small file up."""
MOST_PACKING = 200
"""Data packs to between a fifth and a fortieth of its size. Only padding packs much tighter."""
ALWAYS_UNPACKED_BYTES = 50_000_000


def room_for(packed_bytes: int) -> int:
    """The most that a file of this size may unpack to."""
    return min(MOST_BYTES, max(ALWAYS_UNPACKED_BYTES, MOST_PACKING * packed_bytes))


def too_large(name: str, room: int = MOST_BYTES) -> InputError:
    if room < MOST_BYTES:
        return InputError(
            f"{name} unpacks to more than {room // 10**6} MB, over {MOST_PACKING} times its size, which is the limit. "
            "If it does hold data, unpack it yourself."
        )
    return InputError(f"{name} holds more than the limit of {MOST_BYTES // 10**6} MB. Use a shorter period.")


def check_rows(name: str, rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(f"{name} has {rows:,} rows, and the limit is {MOST_ROWS:,}. Use a shorter period.")
