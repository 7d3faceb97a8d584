"""Turn equations into MathML as the site is built, so that a browser needs no script for them.

The Markdown extension arithmatex finds `$...$` and `$$...$$`, and leaves their TeX in an element.
"""

import html
import re
from typing import Any

from latex2mathml.converter import convert
from mkdocs.plugins import get_plugin_logger
from mkdocs.structure.pages import Page

_EQUATION = re.compile(r'<(span|div) class="arithmatex">(.*?)</\1>', re.DOTALL)
_UNKNOWN_COMMAND = re.compile(r"\\[A-Za-z]+")  # the converter passes it on as it is
_FUNCTION_NAME = re.compile(r"<mi>(?=[a-z]{2,}</mi>)")  # such as ln, which needs space around it
_BAR = "&#x0007C;"  # a browser would shrink that of \rvert where it carries a power

log = get_plugin_logger("equations")


def on_page_content(content: str, page: Page, **_: Any) -> str:
    def as_mathml(equation: re.Match[str]) -> str:
        tag, tex = equation.groups()
        mathml = convert(html.unescape(tex), display="block" if tag == "div" else "inline")
        for command in _UNKNOWN_COMMAND.findall(mathml):
            log.warning(f"{page.file.src_uri} has an equation with the unknown command {command}.")
        mathml = _FUNCTION_NAME.sub('<mi class="function">', mathml)
        mathml = mathml.replace(f"<mo>{_BAR}", f'<mo stretchy="false">{_BAR}')
        return f'<{tag} class="equation">{mathml}</{tag}>'

    return _EQUATION.sub(as_mathml, content)
