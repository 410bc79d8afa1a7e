"""The variables of a netCDF file, classic or HDF5, read from its bytes a slice at a time."""

import io
import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError
from ...numerics import Array
from ..tabular import budget
from ..tabular.source import DataFile

MOST_CELLS = 16_000_000
"""In one read, or in one compressed chunk."""
_CLASSIC, _HDF5 = (b"CDF\x01", b"CDF\x02"), b"\x89HDF"
_ATTRIBUTES = (
    "standard_name", "units", "calendar", "cf_role", "flag_values", "flag_meanings", "_FillValue", "missing_value",
    "scale_factor", "add_offset",
)  # fmt: skip


def is_netcdf(file: DataFile) -> bool:
    return file.content.startswith((*_CLASSIC, _HDF5))


@dataclass(frozen=True)
class Variable:
    name: str
    dimensions: tuple[str, ...]
    shape: tuple[int, ...]
    attributes: Mapping[str, Any]
    stored: Any
    """Sliced like an array."""

    def text(self, attribute: str) -> str:
        value = self.attributes.get(attribute, "")
        return (value.decode(errors="replace") if isinstance(value, bytes) else str(value)).strip()

    def whole(self) -> Array:
        if math.prod(self.shape) > MOST_CELLS:
            raise InputError(f"{self.name} has more than {MOST_CELLS:,} values. Cut out a smaller region or period.")
        budget.spend(math.prod(self.shape), "coordinates", max(self.stored.dtype.itemsize, budget.NUMBER_BYTES))
        return np.array(self.stored[...])

    def unpacked(self, stored: Array) -> Array:
        """With nan for missing data, and the packing undone (CF conventions, 2.5.1 and 8.1)."""
        missing = [value for key in ("_FillValue", "missing_value") for value in np.ravel(self.attributes.get(key, []))]
        scale = np.ravel(self.attributes.get("scale_factor", 1))[0]
        offset = np.ravel(self.attributes.get("add_offset", 0))[0]
        return np.where(np.isin(stored, missing), np.nan, stored.astype(float) * scale + offset)


@contextmanager
def variables_of(file: DataFile) -> Iterator[dict[str, Variable]]:
    """Whatever goes wrong while they are read is told as an `InputError` that names the file."""
    try:
        with (_classic if file.content.startswith(_CLASSIC) else _hdf5)(file) as variables:
            yield variables
    except InputError as error:
        if type(error) is not InputError:
            raise
        raise InputError(f"{file.name}: {error}") from None
    except (OSError, ValueError, TypeError, KeyError, IndexError, RuntimeError, OverflowError, MemoryError):
        raise InputError(f"{file.name} is damaged, or is not CF netCDF. Download it again, or export CSV.") from None


@contextmanager
def _classic(file: DataFile) -> Iterator[dict[str, Variable]]:
    from scipy.io import netcdf_file

    with netcdf_file(io.BytesIO(file.content), mmap=False) as opened:
        yield {
            name: Variable(
                name, held.dimensions, held.shape, {k: getattr(held, k) for k in _ATTRIBUTES if hasattr(held, k)},
                held.data,
            )
            for name, held in opened.variables.items()
        }  # fmt: skip


@contextmanager
def _hdf5(file: DataFile) -> Iterator[dict[str, Variable]]:
    """HDF5 can point at other files on the computer that reads it. Such variables are passed over."""
    try:
        import h5py
    except ImportError:
        raise InputError(
            'netCDF-4 needs the library h5py. Install it with: pip install "fadeline[netcdf]". '
            "Or save the file as classic netCDF or CSV, which need nothing more."
        ) from None

    def is_plain(kind: np.dtype[Any]) -> bool:
        """Numbers or text. The library crashes on a type of variable length that is damaged."""
        return kind.kind in "biufS" or bool(h5py.check_string_dtype(kind))

    _check_heaps(file.content)
    with h5py.File(io.BytesIO(file.content), "r", rdcc_nbytes=2**25) as opened:
        found = {}
        for name in budget.paced(opened):
            if not isinstance(opened.get(name, getlink=True), h5py.HardLink):
                continue
            held = opened[name]
            if not isinstance(held, h5py.Dataset) or held.external or held.is_virtual or not is_plain(held.dtype):
                continue
            if math.prod(held.chunks or ()) > MOST_CELLS or held.dtype.itemsize > 256:
                raise InputError(f"{name} is packed in pieces too large to read. Cut out a smaller region or period.")
            dimensions = tuple(scales[0].name.lstrip("/") if len(scales) else name for scales in held.dims)
            kinds = {key: held.attrs.get_id(key).dtype for key in _ATTRIBUTES if key in held.attrs}
            if not all(map(is_plain, kinds.values())):
                raise ValueError("An attribute is neither numbers nor text.")
            attributes = {key: held.attrs[key] for key in kinds}
            found[name] = Variable(name, dimensions, held.shape, attributes, held)
        yield found


def _check_heaps(content: bytes) -> None:
    """The HDF5 library steps through a global heap by its objects' sizes, and never ends if one does not advance.

    These heaps hold the lists of dimensions, and have no checksum. A heap and each object start with 16 bytes.
    """
    width = content[14 if content[8] < 2 else 10]  # Of a length, by the superblock's version.

    def size_at(start: int) -> int:
        return int.from_bytes(content[start + 8 : start + 8 + min(width, 8)], "little")

    for heap in budget.paced(re.finditer(b"GCOL\x01", content)):
        place, end = heap.start() + 16, heap.start() + size_at(heap.start())
        while place + 16 <= end <= len(content):
            budget.check_time()
            is_free_space = content[place : place + 2] == b"\0\0"
            step = size_at(place) if is_free_space else 16 + (size_at(place) + 7) // 8 * 8
            if not 0 < step < 2**63:  # The library would wrap round.
                raise ValueError("A global heap is damaged.")
            place += step
