"""The two ways a run can fail: the input's fault, or ours."""


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the place."""


class LimitError(InputError):
    """The input is past one of the stated limits."""


class InternalError(RuntimeError):
    """A method broke its promise. This is a bug in Evenhand, so no division is given."""


def quoted(thing: object, width: int = 60) -> str:
    """Users' text made fit for a message: short, and with control codes spelled out."""
    try:
        text = repr(str(thing)) if isinstance(thing, str) else str(thing)
    except ValueError:  # Python refuses to print integers of thousands of digits.
        return "a very long number"
    text = text if text.isprintable() else repr(text)
    return text if len(text) <= width else text[: width - 1] + "…"
