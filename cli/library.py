"""The models, under the name they have here: `models` in a checkout, `fadeline.models` once installed."""

from typing import TYPE_CHECKING

if TYPE_CHECKING or __package__ == "cli":
    import models
    from models import data, studies
    from models.files import inspection, source
else:
    from .. import models
    from ..models import data, studies
    from ..models.files import inspection, source

__all__ = ["data", "inspection", "models", "source", "studies"]
