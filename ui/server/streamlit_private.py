"""Every use of Streamlit's private Python. `styles/streamlit.css` has those of its markup."""

import re
from collections.abc import Callable

from streamlit import net_util, runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

PROJECTOR_STYLE = """<style>
html { font-size: 18px !important; }
[data-testid="stHeader"], [data-testid="stSidebar"] { display: none; }
[data-testid="stMainBlockContainer"] { padding-top: 1rem !important; }
</style>"""
"""Larger words, and no menus."""


def never_ask_for_the_public_address() -> None:
    """Streamlit asks a public service for it when it serves a network or meets an unknown origin."""
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]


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
