"""The system's own Firefox, over its Marionette protocol. Playwright drives only its own build."""

import json
import socket
import subprocess
import time
from contextlib import contextmanager

SECONDS = 180
PREFERENCES = 'user_pref("marionette.port", 0); user_pref("network.dns.disabled", true);'


class Tab:
    def __init__(self, stream):
        self._stream = stream
        self._receive()
        self._ask("NewSession")
        self._ask("SetTimeouts", script=1000 * SECONDS, implicit=1000 * SECONDS)

    def goto(self, address):
        self._ask("Navigate", url=address)

    def reload(self):
        self._ask("Refresh")

    def evaluate(self, function, argument):
        script = f"return ({function})(arguments[0])"
        return self._ask("ExecuteScript", script=script, args=[argument])["value"]

    def click(self, selector):
        self._ask("ElementClick", id=self._find(selector))

    def text(self, selector):
        return self._ask("GetElementText", id=self._find(selector))["value"]

    def _find(self, selector):
        (found,) = self._ask("FindElement", using="css selector", value=selector)["value"].values()
        return found

    def _ask(self, command, **parameters):
        message = json.dumps([0, 0, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%b" % (len(message), message))
        self._stream.flush()
        *_, error, result = self._receive()
        assert not error
        return result

    def _receive(self):
        length = b""
        while (digit := self._stream.read(1)).isdigit():
            length += digit
        return json.loads(self._stream.read(int(length)))


@contextmanager
def tab(program, profile):
    (profile / "user.js").write_text(PREFERENCES)
    command = [program, "--headless", "--marionette", "--no-remote", "--profile", profile]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as firefox:
        try:
            port, deadline = profile / "MarionetteActivePort", time.monotonic() + SECONDS
            while not (port.exists() and port.read_text()):
                assert firefox.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.1)
            address = "127.0.0.1", int(port.read_text())
            with socket.create_connection(address) as link, link.makefile("rwb") as stream:
                yield Tab(stream)
        finally:
            firefox.terminate()
