"""Every use of Streamlit's private Python. `styles/streamlit.css` has those of its markup."""

import asyncio
import re
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from streamlit import net_util, runtime
from streamlit.runtime.app_session import AppSession
from streamlit.runtime.backend_operation_handler import DeferredFileHandler
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx

from ui.server.parcels import Parcel

PROJECTOR_STYLE = """<style>
html { font-size: 18px !important; }
[data-testid="stHeader"], [data-testid="stSidebar"] { display: none; }
[data-testid="stMainBlockContainer"] { padding-top: 1rem !important; }
</style>"""
"""Larger words, and no menus."""


def never_ask_for_the_public_address() -> None:
    """Streamlit asks a public service for it when it serves a network or meets an unknown origin."""
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]


def send_pages_in_parcels() -> None:
    """Only elements wait. The address, and the start and end of a run, go at once with whatever was waiting."""

    def on_event(visit: Any, sender: Any, event: Any, forward_msg: Any = None, **details: Any) -> None:
        parcel = vars(visit).get("parcel") or vars(visit).setdefault("parcel", Parcel(visit._event_loop))
        handle = partial(visit._handle_scriptrunner_event_on_event_loop, sender, event, forward_msg, **details)
        parcel.post(handle, can_wait=bool(forward_msg) and forward_msg.WhichOneof("type") in ("delta", "ref_hash"))

    AppSession._on_scriptrunner_event = on_event  # type: ignore[assignment,method-assign]


@cache
def download_from_the_latest_run(grace_s: float = 0.2, most_waits: int = 100) -> None:
    """A click on a download button also enters a value that was typed with no Enter, and so runs the page again.

    Streamlit would give the file of the run before, or fail because it has forgotten that one. So a click names the
    button, not the file, and is answered once the page has run.
    """
    add, handle = MediaFileManager.add_deferred, DeferredFileHandler.handle

    def add_by_button(files: Any, *arguments: Any, element_id: str = "", **options: Any) -> str:
        file_id = add(files, *arguments, element_id=element_id, **options)
        return element_id or file_id

    async def handle_latest(handler: Any, request: Any, session_id: str) -> Any:
        server = runtime.get_instance()
        for _ in range(most_waits):
            await asyncio.sleep(grace_s)  # the value may be sent just after the click
            if not ((known := server._session_mgr.get_session_info(session_id)) and known.session._scriptrunner):
                break
        wanted = (session_id, request.deferred_file.file_id)
        for file_id, entry in list(server.media_file_mgr._deferred_callables.items()):
            if (entry["session_id"], entry["element_id"]) == wanted:
                request.deferred_file.file_id = file_id
        return await handle(handler, request, session_id)

    MediaFileManager.add_deferred = add_by_button  # type: ignore[assignment,method-assign]
    DeferredFileHandler.handle = handle_latest  # type: ignore[assignment,method-assign]


def drop_ended_visits() -> None:
    """Streamlit drops a visit that has expired only when another one ends."""
    if runtime.exists():
        server = runtime.get_instance()
        visits = server._session_mgr._session_storage._cache  # type: ignore[attr-defined]
        server._get_async_objs().eventloop.call_soon_threadsafe(visits.expire)


def has_visitors() -> bool:
    return runtime.exists() and runtime.get_instance()._session_mgr.num_active_sessions() > 0


def take_upload(file_id: str) -> tuple[str, bytes] | None:
    """Its name and content. Streamlit would keep every upload for as long as the visit lasts."""
    if (run := get_script_run_ctx()) and (found := run.uploaded_file_mgr.get_files(run.session_id, [file_id])):
        run.uploaded_file_mgr.remove_file(run.session_id, file_id)  # type: ignore[attr-defined]
        return found[0].name, found[0].data
    return None


def upload_at(path: str) -> tuple[str, str] | None:
    """The visit and the file that a browser sends to this path, if it is for an upload."""
    parts = re.search(r"/_stcore/upload_file/([^/]+)/([^/]+)$", path)
    return (parts[1], parts[2]) if parts else None


def swap_upload(visit_id: str, file_id: str, swap: Callable[[str, bytes], bytes]) -> None:
    """Let Streamlit hold what `swap` makes of an upload's name and content, in place of the content."""
    store = runtime.get_instance().uploaded_file_mgr
    for file in store.get_files(visit_id, [file_id]):
        store.add_file(visit_id, file._replace(data=swap(file.name, file.data)))  # type: ignore[attr-defined]
