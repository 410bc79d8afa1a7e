from models.files.tabular.source import DataFile
from models.studies import find_study
from ui.state.history import History
from ui.state.workspace import Workspace


def workspace(study, history=None):
    return Workspace(find_study(study), history or History())


def files(name, text):
    return [DataFile(name, text.encode())]


def weather(name="fog.csv", hours=24, fog_km=0.1):
    rows = (f"2024-01-{1 + h // 24:02} {h % 24:02}:00,{fog_km if h % 24 < 6 else 10}\n" for h in range(hours))
    return files(name, "time,visibility_km\n" + "".join(rows))
