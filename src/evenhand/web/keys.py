"""Links and passwords. The database holds only hashes of them."""

import base64
import hashlib
import hmac
import secrets
import unicodedata

SHORTEST_PASSWORD = 8

_TOKEN_BYTES = 18
_SALT_BYTES = 16


def new_token() -> str:
    return _as_text(secrets.token_bytes(_TOKEN_BYTES))


def person_token(organiser_token: str, position: int, reissues: int) -> str:
    """Derived, so that the organiser's page can show every link though none is stored."""
    secret = hmac.digest(organiser_token.encode(), f"{position}:{reissues}".encode(), "sha256")
    return _as_text(secret[:_TOKEN_BYTES])


def hashed(token: str) -> bytes:
    return hashlib.sha256(token.encode(errors="replace")).digest()


def hashed_password(password: str, salt: bytes | None = None) -> bytes:
    salt = salt or secrets.token_bytes(_SALT_BYTES)
    # A phone and a computer may compose an accent differently, and phones add spaces.
    typed = unicodedata.normalize("NFKC", password).strip().encode()
    return salt + hashlib.scrypt(typed, salt=salt, n=2**14, r=8, p=2, dklen=32)


def is_password(password: str, stored: bytes) -> bool:
    return hmac.compare_digest(hashed_password(password, stored[:_SALT_BYTES]), stored)


def _as_text(secret: bytes) -> str:
    """Letters and digits alone, for chat apps read "_" and "-" as markup or as a link's end."""
    return base64.b32encode(secret).decode().rstrip("=").lower()
