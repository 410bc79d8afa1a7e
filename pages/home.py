"""Where the dashboard opens."""

import streamlit as st

from ui.menu import script

st.switch_page(script("terrestrial"))
