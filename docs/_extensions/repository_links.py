"""Let the pages link to files outside docs/, as they do in the repository.

Sphinx copies pictures and data from there itself, but it makes pages only of files under docs/.
So while the site is built, docs/repository/ holds a page for each Markdown file, source file and
folder that a link names. A link to a file that does not exist is left for Sphinx to report.
"""

import os
import re
import shutil
from pathlib import Path

from sphinx.application import Sphinx

_FOLDER = "repository"
_LANGUAGES = {
    "": "text",
    ".cff": "yaml",
    ".py": "python",
    ".smk": "python",
    ".toml": "toml",
    ".tsv": "text",
    ".txt": "text",
    ".yaml": "yaml",
    ".yml": "yaml",
}
_UNLISTED = (".", "__pycache__")
# Code is matched only to be passed over. A link with a colon leads to another site.
_CODE_OR_LINK = re.compile(r'(`+)(?s:.*?)\1|(?:(?<=\]\()|(?<=src="))(?P<path>[^\s()#:"]+)(?=[)#"])')


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", _add_pages)
    app.connect("source-read", _redirect_links)
    app.connect("build-finished", _remove_pages)
    return {"parallel_read_safe": True}


def _add_pages(app: Sphinx) -> None:
    _remove_pages(app)  # those of a build that was killed
    docs = Path(app.srcdir)
    for source in [*docs.rglob("*.md"), *docs.rglob("*.ipynb")]:
        _redirected(source.read_text("utf-8"), source.parent, source.parent, docs)


def _redirect_links(app: Sphinx, name: str, text: list[str]) -> None:
    folder = Path(app.srcdir, name).parent
    text[0] = _redirected(text[0], folder, folder, Path(app.srcdir))


def _remove_pages(app: Sphinx, error: Exception | None = None) -> None:
    shutil.rmtree(app.srcdir / _FOLDER, ignore_errors=True)


def _redirected(text: str, written_in: Path, shown_in: Path, docs: Path) -> str:
    """The text with its links as seen from `shown_in`. The pages that they need are written."""

    def redirect(link: re.Match[str]) -> str:
        if not link["path"]:
            return link[0]
        target = Path(os.path.normpath(written_in / link["path"]))
        if not (target.exists() and target.is_relative_to(docs.parent)):
            return link[0]
        is_readable = target.is_dir() or target.suffix in (".md", *_LANGUAGES)
        if is_readable and not target.is_relative_to(docs):
            target = _page_for(target, docs)
        return os.path.relpath(target, shown_in)

    return _CODE_OR_LINK.sub(redirect, text)


def _page_for(path: Path, docs: Path) -> Path:
    name = path.relative_to(docs.parent).as_posix()
    page = docs / _FOLDER / f"{name.removesuffix('.md')}.md"
    if not page.exists():
        page.parent.mkdir(parents=True, exist_ok=True)
        page.touch()  # so that two files may link to each other
        page.write_text(_redirected(_as_markdown(path), path.parent, page.parent, docs), "utf-8")
    return page


def _as_markdown(path: Path) -> str:
    if path.suffix == ".md":
        return f"---\norphan: true\n---\n{path.read_text('utf-8')}"
    if path.is_dir():
        names = sorted(name for name in os.listdir(path) if not name.startswith(_UNLISTED))
        body = "\n".join(f"- [`{name}`]({path.name}/{name})" for name in names)
    else:
        body = f"````{_LANGUAGES[path.suffix]}\n{path.read_text('utf-8')}\n````"
    return f"---\norphan: true\nnosearch: true\n---\n# `{path.name}`\n\n{body}\n"
