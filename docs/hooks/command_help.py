"""Under each block of a page that holds only `kuramoto-bayes ... --help`, show what that prints."""

import os
import re
import subprocess
from typing import Any

_REQUEST = re.compile(r"```sh\n(kuramoto-bayes(?: \w+)? --help)\n```")
_COLUMNS = 92  # of the help text, so that it fits the page


def on_page_markdown(markdown: str, **_: Any) -> str:
    return _REQUEST.sub(_with_help, markdown)


def _with_help(request: re.Match[str]) -> str:
    environment = os.environ | {"COLUMNS": str(_COLUMNS)}
    printed = subprocess.check_output(request[1].split(), env=environment, text=True)
    return f"{request[0]}\n\n```{{.text .output .no-copy}}\n{printed}```"
