"""A large upload waits on disk, for its turn or for an answer, so that any number of them take no memory."""

import asyncio
import tempfile
import threading
import weakref
from contextlib import AsyncExitStack, ExitStack, suppress
from typing import IO

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ui.server import streamlit_private

HEAVY_BYTES = 1_000_000


class WaitingFile:
    """On disk it has no name, and goes with this object. If the disk is full, it stays in memory."""

    def __init__(self, name: str, content: bytes) -> None:
        self.name, self.size, self._reading = name, len(content), threading.Lock()
        self._held: bytes | IO[bytes] = content
        if self.size >= HEAVY_BYTES:
            with suppress(OSError), ExitStack() as opened:
                file = opened.enter_context(tempfile.TemporaryFile())
                file.write(content)
                file.flush()
                weakref.finalize(self, opened.pop_all().close)
                self._held = file

    def content(self) -> bytes:
        if isinstance(self._held, bytes):
            return self._held
        with self._reading:
            self._held.seek(0)
            return self._held.read(self.size)


class _Receipt(bytes):
    """What Streamlit holds in place of the content: no bytes. So the file still goes when its visit ends."""

    file: WaitingFile


def _receipt(name: str, content: bytes) -> bytes:
    receipt = _Receipt()
    receipt.file = WaitingFile(name, content)
    return receipt


def take(file_id: str) -> WaitingFile | None:
    """An upload of this visit, which Streamlit then forgets. None if it has been taken already."""
    if not (upload := streamlit_private.take_upload(file_id)):
        return None
    name, content = upload
    return content.file if isinstance(content, _Receipt) else WaitingFile(name, content)


class UploadsToDisk:
    """Middleware. Uploads arrive side by side, on disk, but Streamlit then reads each whole into memory.

    So large ones take that last step in turn, and are put back on disk before the browser is told that they are in.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app, self._turn = app, asyncio.Lock()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") != "PUT" or not (upload := streamlit_private.upload_at(scope["path"])):
            await self._app(scope, receive, send)
            return
        size, has_turn = 0, False

        async def receive_in_turn() -> Message:
            nonlocal size, has_turn
            message = await receive()
            size += len(message.get("body", b""))
            if size >= HEAVY_BYTES and not message.get("more_body") and not has_turn:
                await held.enter_async_context(self._turn)
                has_turn = True
            return message

        async def send_once_on_disk(message: Message) -> None:
            if has_turn and message["type"] == "http.response.start":
                await asyncio.to_thread(streamlit_private.swap_upload, *upload, _receipt)
            await send(message)

        async with AsyncExitStack() as held:
            await self._app(scope, receive_in_turn, send_once_on_disk)
