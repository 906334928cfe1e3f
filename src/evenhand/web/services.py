"""What the routes share, and how they are handed it."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, ParamSpec, TypeVar

from fastapi import Depends, Request

from evenhand.web import keys, limits
from evenhand.web.address import Address
from evenhand.web.database import Database
from evenhand.web.photos import Photo, redrawn
from evenhand.web.rates import Allowance, client_key
from evenhand.web.solver import Solver
from evenhand.web.store import Store
from evenhand.web.workers import Workers

P = ParamSpec("P")
T = TypeVar("T")


class Services:
    def __init__(self, data: Path, address: Address) -> None:
        self.address = address
        self._database = Database(data)
        self.store = Store(self._database)
        self.solver = Solver(self.store.queue)
        # Apart from the solver's, so that no crowd of visitors holds up a private division.
        self._workers = Workers(limits.SECONDS_FOR_A_REQUEST)
        self._jobs = Allowance(limits.JOBS)
        self._photos = Allowance(limits.PHOTOS)
        self.new_divisions = Allowance(limits.NEW_DIVISIONS)
        self.saves = Allowance(limits.SAVES)
        self._password_tries = Allowance(limits.PASSWORD_TRIES)

    def work_for(
        self, request: Request, job: Callable[P, T], /, *args: P.args, **options: P.kwargs
    ) -> T:
        self._jobs.take(client_key(request.client))
        return self._workers.run(job, *args, **options)

    def photo_for(self, request: Request, upload: bytes) -> Photo:
        self._photos.take(client_key(request.client))
        return self._workers.run(redrawn, upload)

    def count_try(self, token: str, *, is_guess: bool) -> None:
        """Guesses are counted apart, or the organiser could shut someone out by making them."""
        self._password_tries.take((keys.hashed(token), is_guess))

    def end_jobs(self) -> None:
        self._workers.close()

    def close(self) -> None:
        self.end_jobs()
        self.solver.close()
        self._database.close()


async def _services(request: Request) -> Services:
    services: Services = request.app.state.services
    return services


Site = Annotated[Services, Depends(_services)]
