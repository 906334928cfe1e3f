"""A request that is turned down, in words for whoever sent it."""

from http import HTTPStatus


class Refusal(Exception):
    def __init__(self, status: HTTPStatus, message: str, *, retry_after: int = 0) -> None:
        super().__init__(message)
        self.status = status
        self.headers = {"Retry-After": str(retry_after)} if retry_after else {}


def no_such_link() -> Refusal:
    return Refusal(
        HTTPStatus.NOT_FOUND,
        "There is nothing at this link. Check that you copied all of it. If you did, the "
        "organiser may have deleted the division.",
    )
