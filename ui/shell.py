"""What runs around every page: the frame, the style and the menus."""

from pathlib import Path

import streamlit as st

from ui import preload
from ui.menu import MENUS, script

HERE = Path(__file__).parent

st.set_page_config(page_icon=str(HERE / "icon.svg"), layout="wide", initial_sidebar_state=320)
st.logo(str(HERE / "logo.svg"), size="large")
st.html(HERE / "style.css")

menus = {
    menu: [st.Page(script(name), title=title, url_path=name) for name, title in pages.items() if script(name).exists()]
    for menu, pages in MENUS.items()
}
home = st.Page(script("home"), title="Home", default=True)
page = st.navigation({"": [home], **{menu: pages for menu, pages in menus.items() if pages}}, position="top")
st.set_page_config(page_title=f"{page.title} · Fadeline")
preload.finish()
page.run()
