"""The browser page: its guards, and the page itself in headless Chromium."""

import http.client
import importlib.util
import os
import shutil
import socket

import pytest
from rig.places import is_sanitized
from rig.server import free_port
from rig.waiting import TIMEOUT, containing, eventually


def request(port, method, path, body=None, **headers):
    connection = http.client.HTTPConnection("localhost", port, timeout=TIMEOUT)
    connection.request(method, path, body, headers)
    return connection.getresponse()


def test_host_and_origin_are_checked(serve):
    port = free_port()
    client = serve(f"[web]\nport = {port}").client()
    client.ask("client_add_key -exclusively A B")
    assert request(port, "GET", "/").status == 200
    assert request(port, "GET", "/events", Host="localhost.example").status == 403
    assert request(port, "POST", "/key", "A").status == 403
    assert request(port, "POST", "/key", "A", Origin="http://example.invalid").status == 403
    assert request(port, "POST", "/key", "B", Origin=f"http://localhost:{port}").status == 204
    client.await_event("key B")
    assert client.events == ["key B"]


@pytest.mark.parametrize("setting, status", [("auto", 403), ("on", 204)])
def test_keys_are_off_on_hardware_unless_enabled(serve, setting, status):
    port = free_port()
    serve(f"[web]\nport = {port}\nkeys = {setting}\n[panel]\nbackend = i2c", wiring="backpack")
    assert request(port, "POST", "/key", "Up", Origin=f"http://localhost:{port}").status == status


def test_viewers_that_leave_free_their_places(serve):
    port = free_port()
    server = serve(f"[web]\nport = {port}")
    idle = server.descriptors()
    for _ in range(40):
        with request(port, "GET", "/events") as events:
            assert events.readline() == b"retry: 1000\n"
        eventually(server.descriptors, lambda count: count <= idle)


def test_what_a_viewer_sends_is_not_kept(serve):
    if is_sanitized():
        pytest.skip("a sanitizer holds on to what is freed")
    port = free_port()
    server = serve(f"[web]\nport = {port}")
    with socket.create_connection(("127.0.0.1", port), timeout=TIMEOUT) as viewer:
        viewer.sendall(b"GET /events HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert viewer.recv(99).startswith(b"HTTP/1.1 200")
        viewer.sendall(b"x" * (64 << 20))
        assert server.proc("RssAnon") < 8 << 10


@pytest.fixture
def browser(stack, need, tmp_path):
    need(shutil.which("chromedriver") and importlib.util.find_spec("selenium"), "Chromium")
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service

    options = webdriver.ChromeOptions()
    for flag in ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 "disable-dev-shm-usage", "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                 f"user-data-dir={tmp_path}", *["no-sandbox"] * (os.geteuid() == 0)]:
        options.add_argument("--" + flag)
    service = Service(shutil.which("chromedriver"))
    return stack.enter_context(webdriver.Chrome(service=service, options=options))


def test_text_arrives_keys_work_and_the_page_reconnects(serve, browser):
    def text(name):
        return lambda: browser.find_element("id", name).get_attribute("textContent")

    port = free_port()
    server = serve(f"[web]\nport = {port}\n[panel]\nrepair = off")
    browser.get(f"http://127.0.0.1:{port}/")
    client = server.client().show("<b>żółw</b>")
    client.run("client_set -name {<img src=x>}", "client_add_key Up Down")
    eventually(text("text"), containing("<b>żółw</b>"))
    eventually(text("screens"), containing("<img src=x>"))
    assert not browser.find_elements("css selector", "main img, #text b")

    browser.find_element("css selector", "[data-key=Up]").click()
    client.await_event("key Up")
    browser.find_element("tag name", "body").send_keys("\ue015")
    client.await_event("key Down")
    browser.find_element("tag name", "summary").click()
    eventually(text("instructions"), containing("write 3e '>'"))

    server.stop()
    eventually(text("state"), containing("Reconnecting"))
    server.start()
    server.client().show("back")
    eventually(text("text"), containing("back"))
