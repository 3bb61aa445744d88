"""The live page's server. It listens on the loopback address, and answers its own page alone."""

import json
import os
import socket
import socketserver
import sys
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any

from mainframe.classroom.answers import QUESTIONS, Answers
from mainframe.classroom.course import Course
from mainframe.classroom.worker import Unavailable
from mainframe.errors import InputError

LOOPBACK = "127.0.0.1"
LARGEST_REQUEST = 64_000  # bytes; a case of a hundred culverts fits
GUARDS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Server(socketserver.ThreadingTCPServer):
    """With port 0, the system chooses a free one."""

    daemon_threads = True
    allow_reuse_address = os.name != "nt"  # there, it would let another program share the port

    def __init__(self, course: Course, port: int = 0) -> None:
        self.answers = Answers(course)
        self.page = self.answers.live_page().encode()
        super().__init__((LOOPBACK, port), _Handler)
        port = self.server_address[1]
        self.address = f"http://{LOOPBACK}:{port}/"
        # Another name for this address would be another site's, pointed here.
        self.hosts = [f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")]

    def server_close(self) -> None:
        super().server_close()
        self.answers.close()

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), OSError):  # a closed tab is not an error
            super().handle_error(request, client_address)


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 10  # seconds of silence from the client
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        if not self._is_own_page():
            port = self.server.server_address[1]
            advice = (
                f"The classroom answers only at {self.server.address}; type that address yourself. "
                f"Through ssh, forward the same port: ssh -L {port}:{LOOPBACK}:{port} HOST"
            )
            self._refuse(HTTPStatus.FORBIDDEN, advice)
        elif self.path != "/":
            self._refuse(HTTPStatus.NOT_FOUND, f"There is only one page: {self.server.address}")
        else:
            self._send(HTTPStatus.OK, "text/html", self.server.page)

    def do_POST(self) -> None:
        length = self.headers.get("Content-Length", "")
        if not (length.isdecimal() and len(length) < 20):
            self._refuse(HTTPStatus.LENGTH_REQUIRED, "a request states its length")
            return
        fits = int(length) <= LARGEST_REQUEST
        body = self.rfile.read(int(length)) if fits else b""
        if not self._is_own_page():
            self._refuse(HTTPStatus.FORBIDDEN, "only the classroom's own page is answered")
        elif not fits:
            too_long = f"a request holds at most {LARGEST_REQUEST:,} bytes"
            self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, too_long)
        elif self.path[1:] not in QUESTIONS:
            self._refuse(HTTPStatus.NOT_FOUND, "there is no such question")
        elif self.headers.get_content_type() != "application/json":
            self._refuse(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "a request is JSON")
        else:
            self._answer(body)

    def finish(self) -> None:
        """Bytes left unread would make the system drop a refusal along with the connection."""
        super().finish()
        self.connection.shutdown(socket.SHUT_WR)
        self.connection.settimeout(1.0)
        for _ in range(200):
            if not self.connection.recv(LARGEST_REQUEST):
                break

    def _answer(self, body: bytes) -> None:
        try:
            asked = json.loads(body)
        except (ValueError, RecursionError):
            self._refuse(HTTPStatus.BAD_REQUEST, "a request is JSON")
            return
        try:
            answer = self.server.answers.answer(self.path[1:], asked)
        except InputError as error:
            self._refuse(HTTPStatus.BAD_REQUEST, str(error), **vars(error))
        except Unavailable as error:
            self._refuse(HTTPStatus.SERVICE_UNAVAILABLE, str(error))
        else:
            self._send(HTTPStatus.OK, "application/json", json.dumps(answer).encode())

    def _is_own_page(self) -> bool:
        host = self.headers.get("Host")
        return (
            host in self.server.hosts
            and self.headers.get("Origin") in (None, f"http://{host}")
            and self.headers.get("Sec-Fetch-Site") in (None, "none", "same-origin")
        )

    def _refuse(self, status: HTTPStatus, message: str, **details: Any) -> None:
        if "text/html" in self.headers.get("Accept", ""):  # a person reads this one
            self._send(status, "text/plain", message.encode())
        else:
            refusal = json.dumps({"error": message, "field": ""} | details)
            self._send(status, "application/json", refusal.encode())

    def _send(self, status: HTTPStatus, kind: str, body: bytes) -> None:
        self.send_response(status)
        headers = {"Content-Type": f"{kind}; charset=utf-8", "Content-Length": str(len(body))}
        for name, value in (headers | GUARDS).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """A line for each move of a slider would bury the address."""
