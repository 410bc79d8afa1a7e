"""The pages, by menu. A page's name is its script in pages/ and its URL path."""

from pathlib import Path

PAGES = Path(__file__).resolve().parents[1] / "pages"

MENUS = {
    "Optical": {
        "terrestrial": "Terrestrial FSO",
        "relays": "Relays",
        "uplink": "Satellite uplink",
        "ground_network": "Ground station network",
    },
    "Hybrid and radio": {
        "hybrid": "Hybrid RF/FSO",
        "rain": "Rain fade",
        "satellite_interference": "Adjacent satellites",
    },
    "LMDS cells": {
        "lmds_coverage": "Cell coverage",
        "lmds_interference": "Interference maps",
        "lmds_codes": "Code assignment",
    },
    "Learn": {"lessons": "Lessons", "validation": "Validation"},
}

STUDY_TITLES = {name: title for menu, pages in MENUS.items() if menu != "Learn" for name, title in pages.items()}


def script(name: str) -> Path:
    return PAGES / f"{name}.py"
