"""Heavy work, each job in a process of its own, so that no page waits for it."""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus
from typing import ParamSpec, TypeVar

from evenhand.errors import InputError
from evenhand.web import limits
from evenhand.web.refusal import Refusal

P = ParamSpec("P")
T = TypeVar("T")

_STOPPING = "The server is stopping. Please try again later."


class Workers:
    """Runs a few jobs at once, lets a few more wait, and turns the rest away."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._admitted = threading.Semaphore(limits.JOBS_AT_ONCE + limits.JOBS_WAITING)
        self._turns = threading.Semaphore(limits.JOBS_AT_ONCE)
        self._lock = threading.Lock()
        self._running: set[subprocess.Popen[bytes]] = set()
        self._closed = False

    def run(self, job: Callable[P, T], *args: P.args, **options: P.kwargs) -> T:
        """What `job` returns, or the `InputError` that it raises."""
        if not self._admitted.acquire(blocking=False):
            raise _unavailable("The server is busy. Please try again in a minute.")
        try:
            with self._turns:
                answer: T = pickle.loads(self._ask(pickle.dumps((job, args, options))))
        finally:
            self._admitted.release()
        if isinstance(answer, InputError):
            raise answer
        return answer

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for process in self._running:
                _end(process)

    def _ask(self, question: bytes) -> bytes:
        with self._start() as process:
            try:
                answer, _ = process.communicate(question, self._seconds)
            except subprocess.TimeoutExpired:
                _end(process)
                raise _unavailable(
                    f"This took more than {self._seconds:g} seconds, which is the limit here. "
                    "The evenhand command has no such limit."
                ) from None
            finally:
                with self._lock:
                    self._running.discard(process)
        if process.returncode and self._closed:
            raise _unavailable(_STOPPING)
        if process.returncode:
            raise _unavailable("The work stopped before it was done. The server's log says why.")
        return answer

    def _start(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed:
                raise _unavailable(_STOPPING)
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", "evenhand.web.worker", str(os.getpid())],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                # Each thread of OpenBLAS would reserve a part of the job's memory.
                env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
                # Ctrl-C is for the server, which then ends its workers.
                start_new_session=True,
            )
            self._running.add(process)
            return process


def _end(process: subprocess.Popen[bytes]) -> None:
    """With its whole group, since a hard share may be spread over further processes."""
    if os.name == "posix" and process.poll() is None:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()


def _unavailable(message: str) -> Refusal:
    return Refusal(HTTPStatus.SERVICE_UNAVAILABLE, message, retry_after=60)
