"""A posted form. It is held in memory, so that no upload ever reaches the disk."""

from http import HTTPStatus
from typing import Annotated

from fastapi import Depends, Request
from starlette.datastructures import FormData
from starlette.formparsers import MultiPartException, MultiPartParser

from evenhand.screens.form import Form, Upload
from evenhand.web import limits
from evenhand.web.refusal import Refusal

__all__ = ["Form", "Posted", "Upload"]


class _Parser(MultiPartParser):
    # Starlette moves a file to disk once it passes this size, and the guard lets in none that does.
    spool_max_size = 2 * max(limits.PHOTO_BYTES, limits.LARGEST_UPLOAD)


async def _parsed(request: Request) -> FormData:
    bounds = {"max_files": 2, "max_fields": limits.MOST_FIELDS}
    bounds["max_part_size"] = limits.LARGEST_UPLOAD
    if "multipart/" not in request.headers.get("content-type", "").lower():
        return await request.form(**bounds)
    try:
        return await _Parser(request.headers, request.stream(), **bounds).parse()
    except MultiPartException as error:
        raise Refusal(HTTPStatus.BAD_REQUEST, error.message) from None


async def _form(request: Request) -> Form:
    found, form = Form({}, {}), await _parsed(request)
    try:
        for name, value in form.items():
            if isinstance(value, str):
                found.fields[name] = value.encode(errors="replace").decode()
            elif value.filename:
                file_name = value.filename[-limits.LONGEST_NAME :].encode(errors="replace").decode()
                found.uploads[name] = Upload(file_name, await value.read())
    finally:
        await form.close()
    return found


Posted = Annotated[Form, Depends(_form)]
