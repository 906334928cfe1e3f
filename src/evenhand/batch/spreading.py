"""Map a function over a stream, in order, with a bounded amount in flight."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from evenhand.errors import InputError, quoted
from evenhand.instance.numbers import as_whole_number
from evenhand.workers import process_pool, usable_cores

Task = TypeVar("Task")
Answer = TypeVar("Answer")
Submit = Callable[..., Any]

MAX_JOBS = 1024

_CHUNKS_FOR_EACH_WORKER = 8
_MOST_TASKS_IN_A_CHUNK = 64
_MOST_WEIGHT_IN_A_CHUNK = 20_000
_SECONDS_TO_CONNECT = 10


def check_workers(jobs: int | None, scheduler: str | None) -> None:
    if jobs is not None and scheduler is not None:
        raise InputError("give a number of jobs or a scheduler, not both")
    if jobs is not None and not 1 <= as_whole_number(jobs, "the number of jobs") <= MAX_JOBS:
        raise InputError(f"the number of jobs is {quoted(jobs)}; it must be 1 to {MAX_JOBS:,}")


def ordered_map(
    function: Callable[[Task], Answer],
    tasks: Iterable[Task],
    *,
    jobs: int | None = None,
    scheduler: str | None = None,
    weigh: Callable[[Task], int] = lambda _: 0,
) -> Generator[Answer, None, None]:
    """Tasks travel in chunks, which `weigh` keeps small where the tasks are large."""
    jobs = jobs or usable_cores()
    if scheduler is None and jobs == 1:
        yield from map(function, tasks)
        return
    with _locally(jobs) if scheduler is None else _on_cluster(scheduler) as (submit, workers):
        window = _CHUNKS_FOR_EACH_WORKER * workers
        running: deque[Any] = deque()
        for chunk in _chunks(tasks, window, weigh):
            running.append(submit(_apply, function, chunk))
            while running and (len(running) >= window or running[0].done()):
                yield from running.popleft().result()
        while running:
            yield from running.popleft().result()


def _apply(function: Callable[[Task], Answer], chunk: list[Task]) -> list[Answer]:
    return [function(task) for task in chunk]


def _chunks(
    tasks: Iterable[Task], window: int, weigh: Callable[[Task], int]
) -> Iterator[list[Task]]:
    """Single tasks at first, so that a short run of slow ones still uses every worker."""
    chunk: list[Task] = []
    weight = 0
    for seen, task in enumerate(tasks):
        chunk.append(task)
        weight += weigh(task)
        enough = min(seen // window, _MOST_TASKS_IN_A_CHUNK)
        if len(chunk) >= enough or weight >= _MOST_WEIGHT_IN_A_CHUNK:
            yield chunk
            chunk, weight = [], 0
    if chunk:
        yield chunk


@contextmanager
def _locally(jobs: int) -> Iterator[tuple[Submit, int]]:
    try:
        with process_pool(jobs) as pool:
            yield pool.submit, jobs
    except BrokenExecutor:
        raise ChildProcessError(
            "a worker process died, perhaps for lack of memory; a batch resumes when run again"
        ) from None


@contextmanager
def _on_cluster(address: str) -> Iterator[tuple[Submit, int]]:
    """Dask itself runs a task again when its worker is lost."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(
            "a scheduler needs the extra 'dask': in Evenhand's folder, run pip install '.[dask]'"
        ) from None
    try:
        client = Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {quoted(address)}: {error}") from None
    with client:
        try:
            yield partial(client.submit, pure=False), max(2, sum(client.nthreads().values()))
        except (KilledWorker, CancelledError, ImportError) as error:
            raise ConnectionError(
                f"the Dask cluster could not finish ({type(error).__name__}); check that it is up "
                "and that its workers have Evenhand installed. A batch resumes when run again"
            ) from None
