"""What runs around every page: the frame, the style and the menus."""

from pathlib import Path

import streamlit as st

from ui.server import preload

HERE = Path(__file__).parent

st.logo(str(HERE / "logo.svg"), size="large")
st.html(preload.style_sheet())

preload.finish()
# These import every study, which only `preload` may do first.
from models.schema.link import LEFT_OUT  # noqa: E402
from ui.menu import MENUS, script  # noqa: E402
from ui.state import echo  # noqa: E402
from ui.state.visit import greet_tab, this_visit  # noqa: E402

menus = {
    menu: [st.Page(script(name), title=title, url_path=name) for name, title in pages.items()]
    for menu, pages in MENUS.items()
}
home = st.Page(script("home"), title="Home", default=True)
page = st.navigation({"": [home], **menus}, position="top")
if st.session_state.get("configured-page") != page.title:  # sent at every change, it would redraw the whole frame
    st.set_page_config(f"{page.title} · Fadeline", str(HERE / "icon.svg"), layout="wide", initial_sidebar_state=320)
    st.session_state["configured-page"] = page.title

visit = this_visit()
visit.page, heading_to, visit.heading_to = page.url_path or "home", visit.heading_to, None
if heading_to and heading_to != visit.page:
    st.switch_page(script(heading_to))
waiting = LEFT_OUT in st.query_params and not visit.answered and not visit.addresses  # its data may be this tab's own
visit.keep()
if not waiting:
    page.run()
with st.container(key="unseen"):
    greet_tab(waiting=waiting)
    echo.send()
