"""Divides each private division once it is locked. The database is the queue."""

import logging
import threading
import time

from evenhand.web import dividing, limits
from evenhand.web.records import Group
from evenhand.web.store.queue import Queue
from evenhand.web.workers import Workers

_SECONDS_BEFORE_RETRY = 60

_log = logging.getLogger("evenhand")


class Solver:
    """No clock limits the search, so a solve that starts again reaches the same answer."""

    def __init__(self, queue: Queue) -> None:
        self._queue = queue
        self._workers = Workers(limits.SECONDS_FOR_A_DIVISION)
        self._changed = threading.Condition()
        self._taken: set[int] = set()
        self._failed_at: dict[int, float] = {}
        self._closed = False
        self._threads = [threading.Thread(target=self._work) for _ in range(limits.JOBS_AT_ONCE)]

    def start(self) -> None:
        for thread in self._threads:
            thread.daemon = True
            thread.start()

    def wake(self) -> None:
        with self._changed:
            self._changed.notify_all()

    def notice(self, group: Group) -> None:
        """Whoever looks need not wait for the next round to see that a hold has run out."""
        if group.stage == "open" and not group.unfinished and not group.held_until:
            self.wake()

    def has_failed(self, division: int) -> bool:
        return division in self._failed_at

    def close(self) -> None:
        self._closed = True
        self.wake()
        self._workers.close()
        for thread in self._threads:
            thread.join()

    def _work(self) -> None:
        while not self._closed:
            division = None
            try:
                if (division := self._next()) is not None:
                    self._divide(division)
            except Exception:  # Whatever went wrong, the other divisions must still be served.
                if not self._closed:
                    _log.exception("A division could not be worked out, and will be tried again.")
                    self._note_failure(division)
            finally:
                with self._changed:
                    self._taken -= {division}

    def _next(self) -> int | None:
        with self._changed:
            retry = time.monotonic() - _SECONDS_BEFORE_RETRY
            for division in self._queue.to_divide():
                if division not in self._taken and self._failed_at.get(division, retry) <= retry:
                    self._taken.add(division)
                    return division
            self._wait()
            return None

    def _note_failure(self, division: int | None) -> None:
        with self._changed:
            if division is None:
                self._wait()
            else:
                self._failed_at[division] = time.monotonic()

    def _wait(self) -> None:
        if not self._closed:
            self._changed.wait(_SECONDS_BEFORE_RETRY)

    def _divide(self, division: int) -> None:
        if problem := self._queue.problem(division):
            result = self._workers.run(dividing.divide_privately, *problem)
            if isinstance(result, str):
                self._queue.hand_back(division, result)
            else:
                self._queue.record(division, result)
        self._failed_at.pop(division, None)
