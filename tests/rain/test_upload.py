"""What a rain gauge's upload says of a file of another kind."""

import pytest

from models.errors import InputError
from models.files.tabular.source import DataFile
from models.studies.tables.weather.rain_upload import GAUGE_UPLOAD
from tests.support import sample


def test_airport_reports_are_named_as_such_and_sent_to_the_pages_that_read_them():
    with pytest.raises(InputError, match="Terrestrial FSO"):
        GAUGE_UPLOAD.read([DataFile.from_path(sample("weather/metar_sbsp_sao-paulo_2019-2024.txt.gz"))], {})


def test_any_other_file_keeps_its_own_reason():
    with pytest.raises(InputError, match="notes.csv"):
        GAUGE_UPLOAD.read([DataFile("notes.csv", b"a,b\n1,2\n")], {})
