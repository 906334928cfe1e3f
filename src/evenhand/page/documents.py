"""The two HTML documents, each whole in itself and forbidden to make any request."""

import base64
import hashlib
import re
from collections.abc import Mapping, Sequence
from functools import cache

from evenhand.screens import questions
from evenhand.web.rendering import templates

TEMPLATES = templates("evenhand.page")

_POLICY = (
    "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; "
    "style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
)
# The engine runs in a worker, from modules that it unpacks in memory.
_FOR_THE_ENGINE = " 'wasm-unsafe-eval' data:; worker-src data:"
_ENTRY_SCRIPTS = ("dom", "controls", "keeping", "codes", "entry")
# A multiple of 3, so that the pieces join up in base64.
_PIECE_BYTES = 3 * 2**16


def entry_page(invitation: str = "") -> str:
    script = _script(*_ENTRY_SCRIPTS, "entry_page")
    return _document("entry.html", script, "", invitation=invitation)


def whole_page(
    screens: Mapping[str, str], engine: bytes, licences: Sequence[tuple[str, str]], entry: str
) -> str:
    """`screens` are ready-made, by path. `entry` is the entry page's address, if it has one."""
    pieces = [
        base64.b64encode(engine[start : start + _PIECE_BYTES]).decode()
        for start in range(0, len(engine), _PIECE_BYTES)
    ]
    script = _script(*_ENTRY_SCRIPTS, "engine", "waiting", "shell")
    content = {"screens": screens, "pieces": pieces, "licences": licences, "entry": entry}
    return _document("whole.html", script, _FOR_THE_ENGINE, worker=_script("worker"), **content)


def _document(template: str, script: str, allowed: str, **content: object) -> str:
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = _POLICY.format(digest=digest) + allowed
    return TEMPLATES.get_template(template).render(
        content, script=script, policy=policy, questions=questions
    )


@cache
def _script(*modules: str) -> str:
    """Modules as one, since a page that is opened from disk cannot load its neighbours."""
    joined = "\n".join(TEMPLATES.get_template(f"static/{name}.js").render() for name in modules)
    return re.sub(r"^import .*\n|^export ", "", joined, flags=re.MULTILINE)
