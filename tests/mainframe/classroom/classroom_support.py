"""What the classroom's tests share: a page's data, and servers of their own."""

import json
import re
import threading
from contextlib import contextmanager

from mainframe.classroom.server import Server

MARKUP = "</script><img src=x onerror=a()>$x"


def data_of(page):
    return json.loads(re.search(r'<script id="data".*?>(.*?)</script>', page, re.S)[1])


@contextmanager
def serving(course, port=0):
    with Server(course, port) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
