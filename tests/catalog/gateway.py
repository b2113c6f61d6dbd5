"""A loopback HTTP server that a test scripts, to stand in front of a real SPARQL server or in place of one."""

import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import httpx


@contextmanager
def gateway(answer):
    """`answer` takes a request and gives a status, headers and a body, or None to drop the connection."""
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            requests.append(request := SimpleNamespace(path=self.path, headers=self.headers, body=body))
            if answered := answer(request):
                status, headers, content = answered
                with suppress(ConnectionError):
                    self.send_response_only(status)
                    for name, value in (headers | {"Content-Length": len(content)}).items():
                        self.send_header(name, value)
                    self.end_headers()
                    self.wfile.write(content)

        do_GET = do_POST

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield SimpleNamespace(url=f"http://127.0.0.1:{server.server_port}", requests=requests)
        finally:
            server.shutdown()


def forward(request, server, path=None):
    """A real server's answer to a request."""
    headers = {name: request.headers[name] for name in ("Content-Type", "Accept")}
    with httpx.Client(verify=False, trust_env=False) as client:
        answer = client.post(httpx.URL(server.url).join(path or request.path), content=request.body, headers=headers)
    return answer.status_code, {"Content-Type": answer.headers.get("Content-Type", "")}, answer.content
