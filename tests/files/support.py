"""What the tests of the readers share."""

import numpy as np

from models.files.tabular.source import DataFile
from models.files.weather.reader import read_weather


def file(content, name="data.csv"):
    return DataFile(name, content.encode() if isinstance(content, str) else content)


def weather(*contents, **options):
    return read_weather([file(content) for content in contents], options)


def stamps(times):
    return [str(time)[:16].replace("T", " ") for time in times]


def same(values, expected):
    np.testing.assert_allclose(values, expected, rtol=1e-6)
