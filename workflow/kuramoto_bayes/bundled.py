"""Where the workflow and its config files are: in the wheel, or in the checkout around us."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
ROOT = _PACKAGE / "_project" if (_PACKAGE / "_project").is_dir() else _PACKAGE.parents[1]


def own_or_shipped(path: Path, name: str) -> Path:
    """The shipped config/`name` stands in for one that the working directory lacks."""
    return ROOT / path if path == Path("config", name) and not path.exists() else path
