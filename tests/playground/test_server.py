"""The server's guards, its time limit, and the command that starts it."""

import json
import multiprocessing
import subprocess
import sys
from contextlib import closing

import pytest

from metricsplit.playground.workers import Worker


def problem(content):
    return json.loads(content)["messages"][0]["problem"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.test"},
        {"Host": "127.0.0.1.example.test"},
        {"Origin": "http://example.test"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_foreign_hosts_and_origins_are_refused(fetch, headers):
    assert fetch("/", **headers)[0].status == 403
    assert fetch("/api/score", {"text": "1/4"}, **headers)[0].status == 403


def test_localhost_is_served_with_a_policy_that_loads_nothing_else(fetch):
    response, _ = fetch("/", Host="localhost:9000", Origin="http://localhost:9000")
    assert response.status == 200
    assert response.headers["Content-Security-Policy"].startswith("default-src 'self';")


def test_a_request_that_is_too_large_is_refused_unread(fetch):
    response, content = fetch("/api/score", {}, **{"Content-Length": str(5 * 2**20)})
    assert response.status == 413
    assert "4 MiB" in problem(content)


def test_no_path_that_the_page_names_is_read(fetch, tmp_path):
    (style := tmp_path / "style.toml").write_text("hemiolas = false")
    (rhythm := tmp_path / "rhythm.rhy").write_text("1/4")
    assert "unknown style" in problem(fetch("/api/score", {"text": "1/4", "preset": str(style)})[1])
    assert "1/4" not in str(json.loads(fetch("/api/import", {"name": str(rhythm)})[1])["result"])
    assert fetch("/static/../app.py")[0].status == 404


@pytest.mark.parametrize("body", [[], {"text": 4}, {"path": "x"}, {"text": "1/4", "settings": []}])
def test_a_malformed_request_gets_a_message(fetch, body):
    assert problem(fetch("/api/score", body)[1]).startswith("a request")


def test_work_past_the_time_limit_is_ended_and_the_next_request_is_served():
    before = set(multiprocessing.active_children())
    with closing(Worker()) as worker:
        assert worker.run("score", {"text": "1/4"}, seconds=60)["result"]
        [process] = set(multiprocessing.active_children()) - before
        answer = worker.run("score", {"text": "19000*1/20"}, seconds=0.05)
        assert answer["messages"][0]["problem"] == "stopped after 0.05 seconds"
        assert not process.is_alive()
        assert worker.run("score", {"text": "1/4"}, seconds=60)["result"]


def serve(port, preparation=""):
    program = f"import sys; {preparation}\nfrom metricsplit.cli import main; main()"
    return subprocess.run([sys.executable, "-c", program, "serve", "--port", port], capture_output=True, text=True)


def test_a_port_in_use_gets_a_remedy(address):
    result = serve(address.partition(":")[2])
    assert result.returncode == 1
    assert "--port" in result.stderr


def test_without_the_extra_the_command_says_how_to_get_it():
    result = serve("0", "sys.modules['flask'] = None")
    assert result.returncode == 1
    assert "pip install '.[web]'" in result.stderr


def test_other_commands_do_not_load_the_playground():
    program = "import sys, metricsplit.cli; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert not {"flask", "metricsplit.playground"} & set(modules)
