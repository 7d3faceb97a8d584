"""Small pieces of the sentences that users read."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from kuramoto_bayes.errors import InputError

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def printable(text: str) -> str:
    """Users' text with control characters spelt out, so that it cannot steer a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def as_text(entry: str) -> str:
    """An apostrophe keeps a spreadsheet from running users' text as a formula."""
    return f"'{entry}" if entry.startswith(FORMULA_STARTS) else entry


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(text: str) -> str:
    return repr(text if len(text) <= 60 else text[:57] + "...")


def listed(names: Sequence[str], most: int = 6) -> str:
    shown = ", ".join(map(quoted, names[:most]))
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


@contextmanager
def damaged(source: str, what: str) -> Iterator[None]:
    """Turn the many ways in which a library fails on a broken file into one message."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(
            f"{source} is a damaged or incomplete {what} ({error}). Save or copy it again."
        ) from None
