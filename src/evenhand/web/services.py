"""What the routes share, and how they are handed it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, ParamSpec, TypeVar

from fastapi import Depends, Request

from evenhand.web import limits
from evenhand.web.address import Address
from evenhand.web.database import Database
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
        self.solver = Solver(self.store)
        # Apart from the solver's, so that no crowd of visitors holds up a private division.
        self._workers = Workers(limits.SECONDS_FOR_A_REQUEST)
        self._jobs = Allowance(limits.JOBS)
        self.new_divisions = Allowance(limits.NEW_DIVISIONS)
        self.saves = Allowance(limits.SAVES)
        self.password_tries = Allowance(limits.PASSWORD_TRIES)

    def work_for(
        self, request: Request, job: Callable[P, T], /, *args: P.args, **options: P.kwargs
    ) -> T:
        self._jobs.take(client_key(request.client))
        return self._workers.run(job, *args, **options)

    def end_jobs(self) -> None:
        self._workers.close()

    def close(self) -> None:
        self.end_jobs()
        self.solver.close()
        self._database.close()


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes


@dataclass(frozen=True)
class Form:
    fields: dict[str, str]
    uploads: dict[str, Upload]

    def __getitem__(self, name: str) -> str:
        return self.fields.get(name, "")

    def number(self, name: str) -> int:
        text = self[name]
        return int(text) if text.isascii() and text.isdecimal() and len(text) < 10 else 0


async def _services(request: Request) -> Services:
    services: Services = request.app.state.services
    return services


async def _form(request: Request) -> Form:
    found = Form({}, {})
    async with request.form(
        max_files=2, max_fields=limits.MOST_ITEMS + 20, max_part_size=limits.LARGEST_UPLOAD
    ) as form:
        for name, value in form.items():
            if isinstance(value, str):
                found.fields[name] = value.encode(errors="replace").decode()
            elif value.filename:
                file_name = value.filename[-limits.LONGEST_NAME :].encode(errors="replace").decode()
                found.uploads[name] = Upload(file_name, await value.read())
    return found


Site = Annotated[Services, Depends(_services)]
Posted = Annotated[Form, Depends(_form)]
