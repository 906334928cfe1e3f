"""What every request must pass, and the headers that every response carries."""

import asyncio
import re
from collections.abc import Callable
from http import HTTPStatus

from starlette.datastructures import MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from evenhand.web import limits
from evenhand.web.address import Address
from evenhand.web.rates import Allowance, client_key
from evenhand.web.refusal import Refusal

# Styles come last, so that a page can add the hash of its own.
POLICY = (
    "default-src 'none'; script-src 'self'; img-src 'self'; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'; style-src 'self'"
)
HEADERS = {
    "Content-Security-Policy": POLICY,
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex, nofollow",
    "Cross-Origin-Resource-Policy": "same-origin",
}

_UPLOADS = re.compile(r"/new|/quick|/table/|/api/|/organiser/\w+/(?:import|terms)")
_PHOTOS = re.compile(r"/organiser/\w+/items/")


class Guard:
    def __init__(
        self, app: ASGIApp, address: Address, refuse: Callable[[Request, Refusal], Response]
    ) -> None:
        self._app = app
        self._address = address
        self._refuse = refuse
        self._requests = Allowance(limits.REQUESTS)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        request = Request(scope, receive)
        try:
            self._check_sender(request)
            body: list[Message] = [{"type": "http.request", "body": await _body(request)}]
        except Refusal as refusal:
            await self._refuse(request, refusal)(scope, receive, send_guarded)
            return
        except ClientDisconnect:
            return

        async def replay() -> Message:
            return body.pop() if body else await receive()

        await self._app(scope, replay, send_guarded)

    def _check_sender(self, request: Request) -> None:
        self._requests.take(client_key(request.client))
        host = request.headers.get("host", "")
        if not self._address.accepts(host):
            raise Refusal(
                HTTPStatus.BAD_REQUEST,
                "This server does not answer to that name. Whoever runs it can allow the name "
                "with --url.",
            )
        if request.method in ("GET", "HEAD"):
            return
        # A browser sends at least one of these with every post, and no page can forge them.
        site, origin = request.headers.get("sec-fetch-site"), request.headers.get("origin")
        if site:
            ours = site in ("same-origin", "none")
        else:
            ours = origin is None or origin in (self._address.url, f"http://{host}")
        if not ours:
            raise Refusal(HTTPStatus.FORBIDDEN, "This was sent from another site.")


def _largest_body(path: str) -> tuple[int, str]:
    if _PHOTOS.match(path):
        advice = f"A photo may have up to {limits.PHOTO_BYTES // 10**6} MB."
        return limits.PHOTO_BYTES + limits.LARGEST_FORM, advice
    return (
        limits.LARGEST_UPLOAD if _UPLOADS.match(path) else limits.LARGEST_FORM,
        f"A file may have up to {limits.READING.file_bytes // 10**6} MB here; "
        "the evenhand command reads far larger ones.",
    )


async def _body(request: Request) -> bytes:
    limit, advice = _largest_body(request.scope["path"])
    too_large = Refusal(HTTPStatus(413), f"That is too large. {advice}")
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and float(declared) > limit:
        raise too_large
    body = bytearray()
    try:
        async with asyncio.timeout(limits.SECONDS_TO_SEND):
            async for chunk in request.stream():
                body += chunk
                if len(body) > limit:
                    raise too_large
    except TimeoutError:
        raise Refusal(HTTPStatus.REQUEST_TIMEOUT, "That took too long to arrive.") from None
    return bytes(body)
