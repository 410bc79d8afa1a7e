"""Files that a command writes."""

import errno
from pathlib import Path

from models.atomic import replacing
from models.errors import InputError

NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


def write_file(path: Path, content: bytes) -> None:
    try:
        with replacing(path) as file:
            file.write(content)
    except BrokenPipeError:
        raise
    except OSError as error:
        cure = "Make room, or write it elsewhere" if error.errno in NO_ROOM else "Check the path"
        kept = " The file that was there is unchanged." if error.errno in NO_ROOM and path.is_file() else ""
        raise InputError(f"{path} cannot be written: {error.strerror}. {cure}.{kept}") from None
