"""Every use of Streamlit's private Python. `styles/streamlit.css` has those of its markup."""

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


def release_upload(file_id: str) -> None:
    """Streamlit would keep every upload for as long as the visit lasts."""
    if run := get_script_run_ctx():
        run.uploaded_file_mgr.remove_file(run.session_id, file_id)  # type: ignore[attr-defined]
