"""A repository on loopback, whose records, clock and faults a test sets."""

import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit
from xml.sax.saxutils import escape

# The namespaces of the metadata are declared on the root, as some repositories have them.
ENVELOPE = """<?xml version="1.0" encoding="UTF-8"?>
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/" xmlns:dc="http://purl.org/dc/elements/1.1/">
<responseDate>{}</responseDate><request>here</request>
{}
</OAI-PMH>"""
TOKEN = "a&b=c+d/é %41|"


class Reply(NamedTuple):
    body: object  # bytes, or an iterator of them
    status: int = 200
    headers: tuple = ()


def dublin_core(title, where=None):
    identifier = f"<dc:identifier>{escape(where)}</dc:identifier>" if where else ""
    return (
        '<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/">\n'
        f"<dc:title>{title}</dc:title><dc:creator>Abara, B</dc:creator><dc:date>2001</dc:date>{identifier}</oai_dc:dc>"
    )


def record(identifier, metadata, stamp="2024-01-01T00:00:00Z"):
    status, inner = ("", f"<metadata>{metadata}</metadata>") if metadata else (' status="deleted"', "")
    header = f"<identifier>{escape(identifier)}</identifier><datestamp>{stamp}</datestamp>"
    return f"<record><header{status}>{header}</header>{inner}</record>\n"


class Repository:
    def __init__(self):
        self.url = None
        self.now = "2024-03-01T12:00:00Z"
        self.granularity, self.deletions = "YYYY-MM-DDThh:mm:ssZ", "persistent"
        self.page_size = 2
        self.records = {}
        self.requests = []
        # By the number of a ListRecords request: a function from the right body to the reply, or to None to hang up.
        self.faults = {}

    def put(self, identifier, title, where=None, sets=()):
        self.records[identifier] = (title and dublin_core(title, where), self.now, sets)

    def delete(self, identifier):
        self.put(identifier, None)

    @property
    def lists(self):
        return [it for it in self.requests if it.get("verb") == "ListRecords"]

    def response(self, inner):
        return ENVELOPE.format(self.now, inner).encode()

    def page(self, records, token="", size=None):
        announced = f' completeListSize="{size}"' if size else ""
        ending = f"<resumptionToken{announced}>{escape(token)}</resumptionToken>"
        return self.response(f"<ListRecords>{''.join(records)}{ending}</ListRecords>")

    def error(self, code):
        return self.response(f'<error code="{code}">Sorry</error>')

    def answer(self, request):
        arguments = dict(parse_qsl(urlsplit(request.path).query))
        self.requests.append(arguments)
        verb = arguments["verb"]
        if verb == "ListRecords":
            return self.faults.get(len(self.lists), Reply)(self._list(arguments))
        inner = {
            "Identify": f"<deletedRecord>{self.deletions}</deletedRecord><granularity>{self.granularity}</granularity>",
            "ListMetadataFormats": "".join(
                f"<metadataFormat><metadataPrefix>{it}</metadataPrefix></metadataFormat>" for it in ("oai_dc", "mods")
            ),
            "ListSets": "<set><setSpec>maps</setSpec></set><set><setSpec>theses</setSpec></set>",
        }[verb]
        return Reply(self.response(f"<{verb}>{inner}</{verb}>"))

    def _list(self, arguments):
        start = 0
        if token := arguments.get("resumptionToken"):
            if not token.startswith(TOKEN) or arguments.keys() & {"metadataPrefix", "set", "from", "until"}:
                return self.error("badArgument")
            start = int(token.removeprefix(TOKEN))
            arguments = next(it for it in reversed(self.lists) if "metadataPrefix" in it)
        if arguments["metadataPrefix"] != "oai_dc":
            return self.error("cannotDisseminateFormat")
        chosen = [
            record(identifier, metadata, stamp)
            for identifier, (metadata, stamp, sets) in self.records.items()
            if arguments.get("from", "") <= stamp <= arguments.get("until", "9") + "~"
            and arguments.get("set") in (None, *sets)
        ]
        end = start + self.page_size
        following = f"{TOKEN}{end}" if end < len(chosen) else ""
        return self.page(chosen[start:end], following, len(chosen)) if chosen else self.error("noRecordsMatch")


@contextmanager
def serving(answer):
    """The URL of a server that gives each request to a function."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            if reply := answer(self):
                self.send_response_only(reply.status)
                for header in reply.headers:
                    self.send_header(*header)
                self.end_headers()
                with suppress(ConnectionError):
                    self.wfile.writelines([reply.body] if isinstance(reply.body, bytes) else reply.body)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        thread = threading.Thread(target=server.serve_forever, args=[0.01])
        thread.start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/oai"
        finally:
            server.shutdown()
            thread.join()
