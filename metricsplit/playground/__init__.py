"""The playground: one local page on which a rhythm is engraved as it is typed."""

import logging
import os
import socket
from collections.abc import Callable
from contextlib import closing
from importlib.util import find_spec

from ..errors import MetricsplitError

LOOPBACK = "127.0.0.1"


def serve(port: int, announce: Callable[[str], object]) -> None:
    """Runs until it is interrupted. `announce` gets the page's address once that answers."""
    if not find_spec("flask"):
        remedy = "Run `pip install '.[web]'` in metricsplit's folder, or `pip install flask`."
        raise MetricsplitError("the playground needs the extra [web], which is not installed", remedy=remedy)
    from werkzeug.serving import make_server

    from .app import create_app
    from .workers import Workers

    logging.getLogger("werkzeug").setLevel(logging.WARNING)  # else every keystroke is logged
    with _listener(port) as listener, closing(Workers()) as workers:
        server = make_server(LOOPBACK, port, create_app(workers), threaded=True, fd=listener.fileno())
        workers.warm_up()
        announce(f"http://{LOOPBACK}:{listener.getsockname()[1]}/")
        server.serve_forever()


def _listener(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        problem = f"cannot listen on port {port}: {os.strerror(error.errno or 0)}"
        raise MetricsplitError(problem, remedy="Choose another with --port; 0 picks a free one.") from None
