"""What a download gives."""

import gzip
import io
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import InputError
from ..tabular.source import DataFile


@dataclass(frozen=True)
class Bundle:
    name: str
    files: Sequence[DataFile]
    """As the service sent them."""
    notes: Sequence[str]
    """Sentences on what they are and whose."""

    def as_file(self, name: str | None = None) -> DataFile:
        """A zip file if the name ends so, as it does by default. Otherwise one table, gzipped for a name in `.gz`."""
        name = name or f"{self.name}.zip"
        if name.lower().endswith(".zip"):
            with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                archive.comment = "\n".join(self.notes).encode()
                for file in self.files:
                    archive.writestr(file.name, file.content)
            return DataFile(name, packed.getvalue())
        headings, _, rows = zip(*(file.content.partition(b"\n") for file in self.files), strict=True)
        if len(set(headings)) > 1:
            raise InputError(f"The years have different columns, so {name} cannot hold them. Name a .zip file.")
        table = b"\n".join([headings[0], *(part.rstrip(b"\n") for part in rows), b""])
        return DataFile(name, gzip.compress(table) if name.lower().endswith(".gz") else table)
