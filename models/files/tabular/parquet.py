"""Parquet files, turned into comma-separated text."""

import io

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ...errors import InputError
from . import budget, limits
from .delimited import Cells

START = b"PAR1"
_CELLS_AT_ONCE = 500_000


def as_csv(name: str, content: bytes) -> bytes:
    import pyarrow.parquet as pq

    room, text = limits.room_for(len(content)), io.BytesIO()
    try:
        about = pq.read_metadata(pa.BufferReader(content))
        limits.check_rows(name, about.num_rows)
        unpacked = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        if max(unpacked, about.num_rows * about.num_columns) > room:
            raise limits.too_large(name, room)
        if any(
            pa.types.is_nested(f.type) or pa.types.is_fixed_size_binary(f.type) for f in about.schema.to_arrow_schema()
        ):
            raise InputError(f"{name} has columns of lists or of bytes. Export it as a flat table.")
        source = pq.ParquetFile(pa.BufferReader(content), read_dictionary=about.schema.names)
        for batch in source.iter_batches(max(1, _CELLS_AT_ONCE // max(about.num_columns, 1)), use_threads=False):
            budget.check_time()
            if text.tell() + sum(map(_repeated_bytes, batch.columns)) > room:
                raise limits.too_large(name, room)
            table = pa.table([_plain(column) for column in batch.columns], names=batch.schema.names)
            pyarrow.csv.write_csv(table, text, pyarrow.csv.WriteOptions(include_header=not text.tell()))
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError):
        raise InputError(f"{name} is a damaged or incomplete Parquet file. Download it again.") from None
    return text.getvalue()


def _repeated_bytes(column: Cells) -> int:
    """A text is stored once, however many rows have it."""
    if not pa.types.is_dictionary(column.type):
        return 0
    return int(pc.sum(pc.binary_length(column.dictionary).take(column.indices)).as_py() or 0)


def _plain(column: Cells) -> Cells:
    if pa.types.is_timestamp(column.type):
        return column.cast(pa.timestamp("s", column.type.tz and "UTC"), safe=False)
    return column.dictionary_decode() if pa.types.is_dictionary(column.type) else column
