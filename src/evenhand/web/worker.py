"""The process that runs one job for `Workers`: a call comes in, and its answer goes out."""

import os
import pickle
import signal
import sys
import threading
import time
from contextlib import redirect_stdout, suppress

from evenhand.errors import InputError, LimitError
from evenhand.web.limits import JOB_MEMORY

_NICENESS = 10


def main() -> None:
    if os.name == "posix":
        import resource

        os.nice(_NICENESS)
        with suppress(ValueError, OSError):  # There is a lower limit already, or none can be set.
            resource.setrlimit(resource.RLIMIT_AS, (JOB_MEMORY, JOB_MEMORY))
        threading.Thread(target=_end_with, args=(int(sys.argv[1]),), daemon=True).start()
    job, args, options = pickle.load(sys.stdin.buffer)
    try:
        with redirect_stdout(sys.stderr):
            answer = job(*args, **options)
    except InputError as error:
        answer = error
    except MemoryError:
        answer = LimitError("this needs more memory than the server allows")
    pickle.dump(answer, sys.stdout.buffer)


def _end_with(server: int) -> None:
    """A server that is killed outright cannot end its workers. Each leads a group of its own."""
    while os.getppid() == server:
        time.sleep(0.2)
    os.killpg(os.getpid(), signal.SIGKILL)


if __name__ == "__main__":
    main()
