"""Let the pages link to files outside docs/, as they do in the repository.

Each such file joins the site under repository/, and the link is pointed there. Markdown becomes a
page, source code a page that lists it, and a folder a page of links. Other files are copied. A link
to a file that does not exist is left for MkDocs to report.
"""

import os
import posixpath
import re
from functools import partial
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel

_SITE_FOLDER = "repository"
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
_NOT_SEARCHED = "---\nsearch:\n  exclude: true\n---\n"
# Code is matched only to be passed over. A link with a colon leads to another site.
_CODE_OR_LINK = re.compile(r'(`+)(?s:.*?)\1|(?:(?<=\]\()|(?<=src="))(?P<path>[^\s()#:"]+)(?=[)#"])')


def on_files(files: Files, config: MkDocsConfig) -> Files:
    docs = Path(config.docs_dir).resolve()
    waiting = [(page, docs / page.src_uri) for page in files.documentation_pages()]

    def pointed_at_site(page: File, source: Path, link: re.Match[str]) -> str:
        if not link["path"]:
            return link[0]
        target = Path(os.path.normpath(source.parent / link["path"]))
        if not (target.exists() and target.is_relative_to(docs.parent)):
            return link[0]
        uri = _site_uri(target, docs)
        if files.get_file_from_path(uri) is None:
            added = File.generated(
                config, uri, content=_content(target), inclusion=InclusionLevel.NOT_IN_NAV
            )
            files.append(added)
            if added.is_documentation_page():
                waiting.append((added, target))
        return posixpath.relpath(uri, posixpath.dirname(page.src_uri) or ".")

    while waiting:
        page, source = waiting.pop()
        rewrite = partial(pointed_at_site, page, source)
        page.content_string = _CODE_OR_LINK.sub(rewrite, page.content_string)
    return files


def _site_uri(path: Path, docs: Path) -> str:
    if path.is_file() and path.is_relative_to(docs):
        return path.relative_to(docs).as_posix()
    uri = f"{_SITE_FOLDER}/{path.relative_to(docs.parent).as_posix()}"
    return f"{uri}.md" if path.is_dir() or path.suffix in _LANGUAGES else uri


def _content(path: Path) -> bytes:
    if path.is_dir():
        names = sorted(name for name in os.listdir(path) if not name.startswith(_UNLISTED))
        body = "\n".join(f"- [`{name}`]({path.name}/{name})" for name in names)
    elif path.suffix in _LANGUAGES:
        body = f"````{_LANGUAGES[path.suffix]}\n{path.read_text('utf-8')}\n````"
    else:
        return path.read_bytes()
    return f"{_NOT_SEARCHED}# `{path.name}`\n\n{body}\n".encode()
