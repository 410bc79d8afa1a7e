"""A Fadeline server and a Chromium to drive it, for the browser tests, the benchmarks and screenshots."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
CHROMIUM = os.environ.get("CHROMIUM") or next(
    filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome", "chrome"])), None
)
PATIENCE_MS = int(os.environ.get("PATIENCE_MS", "90000"))
expect.set_options(timeout=PATIENCE_MS)


@contextmanager
def server(command=(sys.executable, "-m", "cli"), folder=ROOT, flags=("serve", "--no-browser", "--port")):
    """A freshly started server on a free port, which follows the last flag; yields its URL."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with tempfile.TemporaryFile("w+") as log:
        arguments = [*map(str, command), *flags, str(port)]
        process = subprocess.Popen(arguments, cwd=folder, stdout=log, stderr=log)
        try:
            _wait_for(port, process)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()
            process.wait()
            log.seek(0)
            if "Traceback" in (text := log.read()) or "Warning" in text:
                print(text, file=sys.stderr)


def _wait_for(port, process):
    deadline = time.monotonic() + PATIENCE_MS / 1000
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.05)
    raise RuntimeError("the server did not start")


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu", "--disable-quic"])
        yield browser
        browser.close()


class Visitor:
    """One person at the dashboard. Each action returns when the page has settled."""

    def __init__(self, browser, url, *, width=1366, height=768, dark=False, **options):
        self.url = url
        self.context = browser.new_context(
            viewport={"width": width, "height": height}, color_scheme="dark" if dark else "light", **options
        )
        self.context.set_default_timeout(PATIENCE_MS)
        self.page = self.context.new_page()
        self.outside_requests = []
        self.page.on("request", self._note_request)
        self.page.add_init_script(_COUNT_RUNS)

    def _note_request(self, request):
        address = urlsplit(request.url)
        if address.scheme in ("http", "https") and address.hostname != "127.0.0.1":
            self.outside_requests.append(request.url)

    @contextmanager
    def acting(self):
        """Wrap anything that makes the page run again."""
        runs = self.page.evaluate("window.runs")
        yield
        self.page.wait_for_function(f"window.runs > {runs}")
        self.settle()

    def settle(self):
        self.page.wait_for_function(_SETTLED)
        assert not self.page.get_by_test_id("stException").count(), "the page crashed; see the server's log"

    def open(self, path):
        """As a new visit, which holds nothing of this tab's earlier ones."""
        if self.page.url.startswith("file"):
            self.page.goto(f"{self.url}/_stcore/health")
        if self.page.url.startswith("http"):
            self.page.evaluate("sessionStorage.clear()")
        self.page.goto(path if path.startswith("http") else f"{self.url}/{path}")
        self.page.locator("h1").first.wait_for()
        self.settle()
        return self

    def reload(self):
        """The second run is the one that has the earlier visit."""
        self.page.reload()
        self.page.wait_for_function("window.runs > 1")
        self.settle()

    def back(self):
        with self.acting():
            self.page.go_back()

    def undo(self, step=""):
        """`step` is what the button must name."""
        button = self.page.locator(".st-key-undo button:visible")
        expect(button).to_contain_text(f"Undo {step}".strip())
        with self.acting():
            button.click()

    def redo(self):
        self.click("Redo")

    @contextmanager
    def answers_held_back(self):
        """As on a slow network: the page sees nothing from the server until the end."""
        self.page.evaluate("window.held = []")
        yield
        self.page.evaluate("{ const held = window.held; window.held = null; held.forEach(deliver => deliver()); }")
        self.settle()

    def chosen(self, label):
        box = self.page.get_by_test_id("stSelectbox").filter(has=self.page.get_by_text(label, exact=True)).first
        return box.get_by_role("combobox").input_value()

    def go_to(self, menu, title):
        self.page.get_by_test_id("stHeader").get_by_text(menu, exact=True).locator("visible=true").first.click()
        with self.acting():
            self.page.locator("a:visible").filter(has_text=title).first.click()

    def type(self, label, value):
        box = self.page.get_by_role("textbox", name=label, exact=True)
        box.fill(str(value))
        with self.acting():
            box.press("Enter")

    def value(self, label):
        return self.page.get_by_role("textbox", name=label, exact=True).input_value()

    def choose(self, label, option):
        box = self.page.get_by_test_id("stSelectbox").filter(has=self.page.get_by_text(label, exact=True)).first
        box.get_by_role("combobox").click()
        with self.acting():
            self.page.get_by_role("option", name=option, exact=True).click()

    def tab(self, name):
        with self.acting():
            self.page.get_by_role("tab", name=name, exact=True).click()

    def tabs(self):
        return self.page.get_by_role("tab").all_inner_texts()

    def click(self, text):
        """A button, a toggle, a folded table or a choice within a tab, by its text."""
        with self.acting():
            self.page.get_by_text(text, exact=True).locator("visible=true").last.click()

    def upload(self, label, *paths):
        box = self.page.get_by_test_id("stFileUploader").filter(has_text=label)
        with self.acting():
            box.locator("input[type=file]").set_input_files(paths)

    def open_scenario(self, path):
        self.page.get_by_test_id("stPopoverButton").filter(has_text="Open").first.click()
        self.upload("A saved scenario", path)
        self.page.keyboard.press("Escape")

    def download(self, text, path):
        with self.page.expect_download() as download:
            self.page.get_by_text(text, exact=True).locator("visible=true").first.click()
        download.value.save_as(path)
        return Path(path)

    def figures(self):
        labels = self.page.locator(".fl-cards dt").all_inner_texts()
        return dict(zip(labels, self.page.locator(".fl-cards dt + dd").all_inner_texts(), strict=True))

    def apply(self, number=0):
        """Follow a piece of the verdict's advice."""
        with self.acting():
            self.page.locator(f".st-key-remedy-{number} button:visible").click()

    def carry(self, title):
        self.page.locator(".st-key-carry button:visible").click()
        with self.acting():
            self.page.get_by_role("menuitem", name=title, exact=True).click()

    def verdict(self):
        return self.page.locator(".fl-verdict").inner_text()

    def errors(self):
        return "\n".join(self.page.locator(".fl-error").all_inner_texts())

    def text(self):
        return self.page.get_by_test_id("stApp").inner_text()

    def charts(self):
        return self.page.locator(".js-plotly-plot:visible").count()

    def play_film(self, frames):
        """Plays that many frames, and returns how often a map left the page meanwhile."""
        chart = self.page.locator(".js-plotly-plot").first
        chart.evaluate(_WATCH_FILM)
        self.page.get_by_text("Play", exact=True).click(force=True)
        self.page.wait_for_function(f"film.frames.size > {frames}")
        return self.page.evaluate("film.blanks")

    def screenshot(self, path):
        self.page.mouse.move(700, 5)
        self.page.screenshot(path=path)


# A quick run never shows in the page, so runs are counted on the wire: field 6 of Streamlit's message ends one.
_COUNT_RUNS = """
window.runs = 0;
window.changedAt = performance.now();
new MutationObserver(() => window.changedAt = performance.now()).observe(document, {subtree: true, childList: true});
function endsRun(bytes) {
    let at = 0;
    const varint = () => {
        for (let value = 0, scale = 1; ; scale *= 128) {
            value += (bytes[at] & 127) * scale;
            if (!(bytes[at++] & 128)) return value;
        }
    };
    while (at < bytes.length) {
        const tag = varint(), value = varint();
        if (tag === 6 << 3) return value !== 2;  // 2 is a run cut short for another
        if ((tag & 7) === 2) at += value;
    }
}
window.WebSocket = class extends WebSocket {
    constructor(...options) {
        super(...options);
        this.addEventListener("message", message => {
            window.changedAt = performance.now();
            if (!message.late && endsRun(new Uint8Array(message.data))) window.runs++;
            if (!window.held) return;
            message.stopImmediatePropagation();
            const late = Object.assign(new MessageEvent("message", {data: message.data}), {late: true});
            window.held.push(() => this.dispatchEvent(late));
        });
    }
};
"""
_WATCH_FILM = """chart => {
    window.film = {frames: new Set(), blanks: 0};
    new MutationObserver(() => {
        film.frames.add(chart.layout.sliders[0].active);
        film.blanks += !chart.querySelector("image");
    }).observe(chart, {subtree: true, childList: true, attributes: true});
}"""
_SETTLED = """
document.querySelector('[data-test-script-state="notRunning"]')
    && !document.querySelector('[data-testid="stSkeleton"]')
    && [...document.querySelectorAll('.stBidiComponent, .stPlotlyChart')]
        .every(chart => chart.closest(".st-key-unseen") || chart.querySelector(".main-svg"))
    && performance.now() - window.changedAt > 250
"""
