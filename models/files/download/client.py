"""One file from one of the services, within its limits of size and time."""

import ssl
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from http.client import HTTPException, HTTPResponse
from urllib.error import URLError
from urllib.parse import urljoin
from urllib.request import HTTPHandler, HTTPSHandler, OpenerDirector, ProxyHandler, Request

from ...data import VERSION
from ...errors import InputError
from .services import SERVICES, SWITCH, Service, downloads_allowed

Progress = Callable[[float, str], None]
"""Is told the share that is done, and what is being done."""

_SILENCE_S = 60
_MOST_REDIRECTS = 3
_TURN = threading.Lock()
_NEXT_START = defaultdict[str, float](float)


class DownloadError(InputError):
    """A service could not be reached, or its answer was refused."""


def failure(service: Service, what: str, cure: str = "Try again later.") -> DownloadError:
    return DownloadError(f"{service.title[0].upper()}{service.title[1:]} {what}. {cure}")


def download(name: str, path: str, received: Callable[[int], None] = lambda count: None) -> bytes | None:
    """The file at a path below the service's root; None if it has no such file. `received` is told the bytes so far."""
    if not downloads_allowed():
        raise DownloadError(f"Downloads are turned off here, by {SWITCH}. Get the file elsewhere, and load it.")
    service = SERVICES[name]
    _wait_for_turn(service)
    deadline = time.monotonic() + service.most_seconds
    try:
        with _open(service, service.root + path) as answer:
            if answer.status == 404:
                return None
            if answer.status != 200:
                busy = answer.status in (429, 503)
                raise failure(service, f"{'is busy' if busy else 'refused the request'} (HTTP {answer.status})")
            return _body(service, answer, deadline, received)
    except (OSError, HTTPException) as error:
        raise _explained(service, error.reason if isinstance(error, URLError) else error) from None


def _wait_for_turn(service: Service) -> None:
    with _TURN:
        wait_s = max(_NEXT_START[service.root] - time.monotonic(), 0)
        _NEXT_START[service.root] = time.monotonic() + wait_s + service.pause_s
    time.sleep(wait_s)


def _open(service: Service, url: str) -> HTTPResponse:
    """urllib's own opener would follow a redirect to any host."""
    opener = OpenerDirector()
    for handler in (ProxyHandler(), HTTPHandler(), HTTPSHandler()):
        opener.add_handler(handler)
    for _ in range(_MOST_REDIRECTS + 1):
        request = Request(url, headers={"User-Agent": f"Fadeline/{VERSION}"})
        answer: HTTPResponse = opener.open(request, timeout=min(_SILENCE_S, service.most_seconds))
        if answer.status not in (301, 302, 303, 307, 308):
            return answer
        answer.close()
        url = _redirected(url, answer.headers.get("Location", ""))
        if not url.startswith(service.root) or "/.." in url:
            raise failure(service, "redirected to another site, which is not followed", "Download the file yourself.")
    raise failure(service, "keeps redirecting")


def _redirected(url: str, location: str) -> str:
    """Empty if the location is no address."""
    try:
        return urljoin(url, location) if location.isascii() else ""
    except ValueError:
        return ""


def _body(service: Service, answer: HTTPResponse, deadline: float, received: Callable[[int], None]) -> bytes:
    stated, content = answer.length or 0, bytearray()
    while max(stated, len(content)) <= service.most_bytes:
        if not (part := answer.read1(2**18)):
            if len(content) < stated:
                raise HTTPException
            return bytes(content)
        if time.monotonic() > deadline:
            raise TimeoutError
        content += part
        received(len(content))
    raise failure(
        service, f"sent more than the limit of {service.most_bytes / 1e6:g} MB", "Download the file yourself."
    )


def _explained(service: Service, cause: object) -> DownloadError:
    if isinstance(cause, TimeoutError):
        return failure(service, "took too long")
    if isinstance(cause, HTTPException | ConnectionResetError):
        return failure(service, "broke off its answer")
    if isinstance(cause, ssl.SSLError):
        return failure(service, "could not be verified", "Check this computer's date, certificates and proxy.")
    return failure(service, "cannot be reached", "Check this computer's connection and proxy.")
