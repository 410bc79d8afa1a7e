import models
from models.files.tabular.source import DataFile
from models.studies.lmds_interference import STUDY


def run(changes=None, example=None):
    scenario = STUDY.example(example).scenario if example else STUDY.scenario.build({})
    return models.run(scenario.with_changes(changes or {}))


def text_file(text, name="given.csv"):
    return [DataFile(name, text.encode())]
