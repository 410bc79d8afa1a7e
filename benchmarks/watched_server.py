"""The dashboard, logging the bytes that it keeps for reloads: `python -m benchmarks.watched_server LOG serve`."""

import sys
import threading
import time
from pathlib import Path

from cli import serve


def watch(file: Path) -> None:
    while True:
        time.sleep(1)
        if keeper := getattr(sys.modules.get("ui.state.visit"), "KEEPER", None):
            with file.open("a") as log:
                print(keeper.nbytes, file=log)


if __name__ == "__main__":
    threading.Thread(target=watch, args=(Path(sys.argv[1]),), daemon=True).start()
    serve.main(sys.argv[2:])
