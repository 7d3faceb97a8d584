"""Results that a sample sheet asked for once, and no longer does."""

from collections.abc import Iterable
from pathlib import Path

from kuramoto_bayes.storage.ownership import is_ours


def remove_outdated(files: Iterable[str]) -> None:
    """Beside the new tables they would pass for current. A user's own files stay."""
    for path in filter(is_ours, map(Path, files)):
        path.unlink(missing_ok=True)
        print(f"Removed {path}, which the sample sheet no longer asks for.")
