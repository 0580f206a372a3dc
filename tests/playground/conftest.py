"""A real `metricsplit serve`, and a real Chromium to use it."""

import json
import os
import re
import shutil
import subprocess
import sys
from http.client import HTTPConnection

import pytest
from playwright.sync_api import expect, sync_playwright

PATIENCE = 30_000  # milliseconds; only a failing test waits this long


@pytest.fixture(scope="session")
def address():
    command = [sys.executable, "-m", "metricsplit", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://(127\.0\.0\.1:\d+)/", server.stdout.readline())[1]
        finally:
            server.terminate()


@pytest.fixture
def fetch(address):
    """A GET, or with a body a POST, as the response and its content."""

    def send(path, body=None, **headers):
        connection = HTTPConnection(address)
        content = None if body is None else json.dumps(body)
        connection.request("POST" if content else "GET", path, content, {"Content-Type": "application/json"} | headers)
        response = connection.getresponse()
        return response, response.read().decode()

    return send


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no chromium on PATH")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def page(browser, address):
    """The page once it has drawn. No test may make it log an error or ask another server for anything."""
    faults = []
    with browser.new_context(viewport={"width": 1300, "height": 900}) as context:
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("request", lambda request: address in request.url or faults.append(request.url))
        page.goto(f"http://{address}/")
        expect(page.locator("#alternatives svg").first).to_be_visible()
        yield page
    assert faults == []
