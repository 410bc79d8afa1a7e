import models
from models.studies.hybrid import STUDY


def run(example="city-e-band", **changes):
    """`link__range_km=2` changes `link.range_km`."""
    changes = {key.replace("__", "."): value for key, value in changes.items()}
    return models.run(STUDY.example(example).scenario.with_changes(changes))
