"""Why jobs failed, said once more after Snakemake's long account of it."""

from collections.abc import Iterable
from pathlib import Path

ERROR_PREFIX = "Error: "  # starts the last message in the log of a failed job


def reasons(logs: Iterable[str]) -> str:
    """Each distinct message once."""
    found: dict[str, str] = {}
    for log in filter(Path.is_file, map(Path, sorted(logs))):
        _, mark, message = f"\n{log.read_text(errors='replace')}".rpartition(f"\n{ERROR_PREFIX}")
        if mark:
            found.setdefault(message, f"{ERROR_PREFIX}{message.strip()}\n(from {log})")
    return "\n\n".join(found.values())
