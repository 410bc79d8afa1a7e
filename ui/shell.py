"""What runs around every page: the frame, the style and the menus."""

from pathlib import Path

import streamlit as st

from ui.server import preload

HERE = Path(__file__).parent

st.logo(str(HERE / "logo.svg"), size="large")
st.html(preload.style_sheet())

preload.finish()
from ui.menu import MENUS, script  # noqa: E402 - it imports every study, which only `preload` may do first

menus = {
    menu: [st.Page(script(name), title=title, url_path=name) for name, title in pages.items()]
    for menu, pages in MENUS.items()
}
home = st.Page(script("home"), title="Home", default=True)
page = st.navigation({"": [home], **menus}, position="top")
if st.session_state.get("configured-page") != page.title:  # sent at every change, it would redraw the whole frame
    st.set_page_config(f"{page.title} · Fadeline", str(HERE / "icon.svg"), layout="wide", initial_sidebar_state=320)
    st.session_state["configured-page"] = page.title
page.run()
