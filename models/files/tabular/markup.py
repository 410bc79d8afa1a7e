"""XML and JSON, parsed within the limits."""

import json
import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError, fromstring

from ...errors import InputError
from . import budget, limits


def is_xml(text: str) -> bool:
    return bool(re.match(r"\s*<[?!\w]", text[:1000]))


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*(\[\s*)?\{\s*"', text[:1000]))


def xml_root(name: str, text: str) -> Element:
    """With every tag stripped of its namespace."""
    _check_size(name, text.count("<") + text.count("="))
    if "<!ENTITY" in text:
        raise InputError(f"{name} defines XML entities, which Fadeline does not expand. Export it again without them.")
    try:
        root = fromstring(text.strip())
    except (ParseError, ValueError) as error:
        raise InputError(f"{name} is not valid XML: {error}. Export or download it again.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def json_value(name: str, text: str) -> Any:
    _check_size(name, sum(map(text.count, "[{,")))
    try:
        return json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name} is not valid JSON: {error}. Export or download it again.") from None


def _check_size(name: str, items: int) -> None:
    if items > limits.MOST_MARKUP_ITEMS:
        raise InputError(
            f"{name} has more than the limit of {limits.MOST_MARKUP_ITEMS:,} tags and values. Export a part of it."
        )
    budget.spend(items, "tags and values")
