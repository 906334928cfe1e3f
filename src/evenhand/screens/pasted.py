"""A pasted or uploaded table, on its way to and from the page that shows its roles."""

import base64
import binascii
import hashlib
from dataclasses import dataclass

from evenhand.errors import InputError
from evenhand.formats import ReadLimits
from evenhand.screens.form import Form, Upload


@dataclass(frozen=True)
class Pasted:
    """Text or a file. The page carries either, for the server keeps neither."""

    text: str = ""
    file: Upload | None = None

    @classmethod
    def of(cls, form: Form, limits: ReadLimits) -> "Pasted":
        if "file" not in form.uploads and form["table"].strip():
            return cls(form["table"])
        file = form.uploads.get("file") or _kept(form)
        limits.check_file(len(file.data))
        return cls(file=file)

    @property
    def source(self) -> Upload:
        return self.file or Upload("", self.text.encode())

    @property
    def encoded(self) -> str:
        return base64.b64encode(self.source.data).decode()

    @property
    def fields(self) -> dict[str, str]:
        """What carries a file in a form."""
        return {"kept": self.encoded, "kept_name": self.file.name} if self.file else {}

    @property
    def fingerprint(self) -> str:
        """The same for text whatever a browser does to its line ends."""
        return hashlib.sha256(b"\n".join(self.source.data.splitlines())).hexdigest()


def chosen_roles(form: Form, pasted: Pasted) -> dict[str, str]:
    """The roles that the visitor changed. They are dropped if the table is no longer the same."""
    if form["roles_of"] != pasted.fingerprint:
        return {}
    return {
        name.removeprefix("role-"): role
        for name, role in form.fields.items()
        if name.startswith("role-") and role
    }


def _kept(form: Form) -> Upload:
    if not form["kept"]:
        raise InputError("Please paste a table or choose a file.")
    try:
        return Upload(form["kept_name"], base64.b64decode(form["kept"].encode(), validate=True))
    except binascii.Error:
        raise InputError("The file did not arrive whole. Please choose it again.") from None
