"""The routes, and the checks that keep other sites out of them."""

import re

from flask import Flask, Response, abort, jsonify, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from ..errors import MetricsplitError
from .actions import ACTIONS
from .catalogue import catalogue
from .messages import Json, failure
from .workers import Workers

REQUEST_BYTES = 4 * 2**20
OWN_HOST = re.compile(r"(127\.0\.0\.1|localhost)(:\d+)?", re.IGNORECASE)
HEADERS = {
    # The pictures bring their own style sheet and music font along.
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; font-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def create_app(workers: Workers) -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = REQUEST_BYTES
    app.before_request(_refuse_other_sites)
    app.after_request(_with_headers)
    app.register_error_handler(HTTPException, _refusal)

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.get("/api/catalogue")
    def offer() -> Json:
        return catalogue()

    @app.post(f"/api/<any({', '.join(map(repr, ACTIONS))}):action>")
    def act(action: str) -> Json:
        return workers.run(action, request.get_json())

    return app


def _refuse_other_sites() -> None:
    """A foreign Host is a name that was pointed at this computer; a foreign Origin is another site's script."""
    host = request.headers.get("Host", "")
    if not OWN_HOST.fullmatch(host) or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
        abort(403, "only the playground's own page, at 127.0.0.1 or localhost, may ask")


def _with_headers(response: Response) -> Response:
    response.headers.update(HEADERS)
    if request.path.endswith(".js") and response.status_code == 200:
        response.mimetype = "text/javascript"  # Windows can have .js registered as plain text
    return response


def _refusal(error: HTTPException) -> tuple[Response, int]:
    message = MetricsplitError(error.description or error.name)
    if isinstance(error, RequestEntityTooLarge):
        problem = f"over the playground's limit of {REQUEST_BYTES >> 20} MiB for a request"
        message = MetricsplitError(problem, remedy="Use `metricsplit convert` for large files.")
    return jsonify(failure(message)), error.code or 500
