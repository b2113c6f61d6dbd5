"""A scripted web site on loopback."""

import threading
from collections.abc import Callable
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import kernel_rdf
from kernel_rdf.links import check_links


class Site(ThreadingHTTPServer):
    """`routes` maps a path to a status, a status and headers, the bytes of a body, or a function that gives one."""

    request_queue_size = 64

    def __init__(self, host, tls=None):
        super().__init__((host, 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.routes = {}
        self.requests = []
        self.closing = threading.Event()
        self.origin = f"{'https' if tls else 'http'}://{host}:{self.server_port}"

    @property
    def page_requests(self):
        return [request for request in self.requests if request[1] != "/robots.txt"]

    def add(self, path, answer):
        self.routes[path] = answer
        return self.origin + path


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.command, self.path))
        answer = self.server.routes.get(self.path, 404)
        with suppress(ConnectionError):
            answer = answer(self) if isinstance(answer, Callable) else answer
            if isinstance(answer, bytes):
                self.begin(200, {})
                self.wfile.write(answer)
            elif answer is not None:
                self.begin(*((answer, {}) if isinstance(answer, int) else answer))

    def do_HEAD(self):
        self.do_GET()

    def begin(self, status, headers):
        self.send_response_only(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def running_site(host="127.0.0.1", tls=None):
    with Site(host, tls) as site:
        threading.Thread(target=site.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield site
        finally:
            site.closing.set()
            site.shutdown()


def records_at(*urls):
    return [kernel_rdf.Record(what=f"Item {n}", where=[f"ark:/99999/fk4n{n}", url]) for n, url in enumerate(urls)]


def check_all(*urls, **options):
    return check_links(records_at(*urls), allow_private=True, **options).links


def check(url, **options):
    (link,) = check_all(url, **options)
    return link
