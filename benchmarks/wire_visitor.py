"""A visitor that speaks Streamlit's own protocol, so that thirty fit beside the server on two cores."""

import asyncio
import http.client
import json
import re
import time
from html import unescape
from urllib.parse import urlsplit

import websockets
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState


class WireVisitor:
    def __init__(self, url: str) -> None:
        self.host = urlsplit(url).netloc
        self.page = self.query = self.session = ""
        self.elements: list = []
        """Of the last run."""
        self.tabs_id = ""
        self.views: dict[str, WidgetState] = {}
        """The tab and the views chosen on this page, which a browser sends again with each change."""

    async def connect(self) -> None:
        self.socket = await websockets.connect(
            f"ws://{self.host}/_stcore/stream", subprotocols=["streamlit"], max_size=None, compression=None,
            ping_interval=None, proxy=None, max_queue=None,
        )  # fmt: skip

    async def open(self, page: str, query: str = "") -> float:
        self.page, self.query, self.views = page, query, {}
        return await self.run()

    async def reload(self) -> None:
        """A new session at the same address, in which the tab gives the secret of the one before."""
        secret = json.loads(self._greeting().json)["secret"]
        await self.socket.close()
        await self.connect()
        await self.open(self.page, self.query)
        answer = json.dumps([{"event": "earlier", "value": secret}])
        own = WidgetState(id=self._greeting().id, json_value="{}")
        await self.run(own, WidgetState(id=f"$$STREAMLIT_INTERNAL_KEY_{own.id}__events", json_trigger_value=answer))

    def _greeting(self):
        return next(part for part in self.shown("bidi_component") if part.component_name == "fadeline_visit")

    async def run(self, *widgets: WidgetState) -> float:
        """Run the page with these widgets changed, and return the seconds until it finishes."""
        request = BackMsg()
        request.rerun_script.page_name, request.rerun_script.query_string = self.page, self.query
        request.rerun_script.widget_states.widgets.extend([*self.views.values(), *widgets])
        start = time.perf_counter()
        await self.socket.send(request.SerializeToString())
        while True:
            message = ForwardMsg.FromString(await self.socket.recv())
            kind = message.WhichOneof("type")
            if kind == "new_session":
                self.elements, self.session = [], message.new_session.initialize.session_id
            elif kind == "page_info_changed":
                self.query = message.page_info_changed.query_string
            elif kind == "delta" and message.delta.HasField("new_element"):
                self.elements.append(message.delta.new_element)
            elif kind == "delta" and message.delta.add_block.HasField("tab_container"):
                self.tabs_id = message.delta.add_block.tab_container.id
            elif kind == "script_finished" and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN:
                return time.perf_counter() - start

    def shown(self, kind: str) -> list:
        return [getattr(element, kind) for element in self.elements if element.WhichOneof("type") == kind]

    def widget(self, kind: str, name: str):
        """By its label, or by the end of its key."""
        return next(widget for widget in self.shown(kind) if widget.label == name or widget.id.endswith(name))

    async def type(self, key: str, text: str) -> float:
        return await self.run(WidgetState(id=self.widget("text_input", key).id, string_value=text))

    async def choose(self, label: str, option: str) -> float:
        return await self.run(WidgetState(id=self.widget("selectbox", label).id, string_value=option))

    async def tab(self, name: str) -> float:
        self.views["tab"] = WidgetState(id=self.tabs_id, string_value=name)
        return await self.run()

    async def pick(self, label: str, view: str) -> float:
        self.views[label] = WidgetState(id=self.widget("button_group", label).id, string_array_value={"data": [view]})
        return await self.run()

    async def press(self, label: str) -> float:
        return await self.run(WidgetState(id=self.widget("button", label).id, trigger_value=True))

    async def upload(self, label: str, name: str, content: bytes) -> float:
        request = BackMsg()
        request.file_urls_request.request_id, request.file_urls_request.session_id = "1", self.session
        request.file_urls_request.file_names.append(name)
        await self.socket.send(request.SerializeToString())
        while not (message := ForwardMsg.FromString(await self.socket.recv())).HasField("file_urls_response"):
            continue
        urls = message.file_urls_response.file_urls[0]
        await asyncio.to_thread(self._put, urls.upload_url, name, content)
        state = WidgetState(id=self.widget("file_uploader", label).id)
        state.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(content), file_id=urls.file_id, file_urls=urls
        )
        return await self.run(state)

    def _put(self, path: str, name: str, content: bytes) -> None:
        """As the browser does: fetch this visitor's cookie, then send the file with it."""
        connection = http.client.HTTPConnection(self.host)
        connection.request("GET", "/_stcore/health")
        with connection.getresponse() as response:
            cookie = response.headers["set-cookie"].partition(";")[0]
            response.read()
        connection.close()  # On a busy machine the server would close it before the file is ready.
        head = f'--cut\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'.encode()
        headers = {
            "Content-Type": "multipart/form-data; boundary=cut",
            "Cookie": cookie,
            "X-Xsrftoken": cookie.partition("=")[2],
        }
        connection.request("PUT", path, head + content + b"\r\n--cut--\r\n", headers)
        assert connection.getresponse().status < 300
        connection.close()

    def figures(self) -> list[str]:
        return [unescape(value) for value in re.findall("</dt><dd>(.*?)</dd>", self.text())]

    def text(self) -> str:
        return "\n".join(part.body for kind in ("html", "markdown") for part in self.shown(kind))

    def faults(self) -> list[str]:
        errors = [html.body for html in self.shown("html") if 'class="fl-notice fl-error"' in html.body]
        return errors + [f"crash on {self.page}?{self.query}" for _ in self.shown("exception")]
