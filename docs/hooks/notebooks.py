"""Run each notebook under docs/, and show it as a page. An error in any cell fails the build.

The notebooks are stored without output. They become Markdown, so that their links are checked and
their equations are rendered like those of any other page. What a cell writes to standard error is
not shown, since progress bars and Snakemake's log name the machine and its paths.

In a cell's metadata, `alt` describes its picture, and `summary` folds its code under that line.
"""

import os
import tempfile
from pathlib import PurePosixPath

import nbformat
from jinja2 import DictLoader
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.plugins import get_plugin_logger
from mkdocs.structure.files import File, Files
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbconvert import MarkdownExporter
from traitlets.config import Config

_CELL_TIMEOUT = 900  # seconds
_CHECK_TAG = "check"  # of a cell that holds the prose to the results. It is run, but not shown
_TEMPLATE = """
{% extends "markdown/index.md.j2" %}
{% block input %}
{% if cell.metadata.summary -%}
<details class="example" markdown><summary>{{ cell.metadata.summary }}</summary>
{% endif %}
```{{ cell.metadata.magics_language or "python" }}
{{ cell.source }}
```
{% if cell.metadata.summary %}
</details>
{% endif %}
{% endblock input %}
{% block stream %}
{% if output.name == "stdout" %}
```{.text .output .no-copy}
{{ output.text.rstrip() | strip_ansi }}
```
{% endif %}
{% endblock stream %}
{% block data_text %}
```{.text .output .no-copy}
{{ output.data["text/plain"] }}
```
{% endblock data_text %}
{% block data_png %}
![{{ cell.metadata.alt }}]({{ output.metadata.filenames["image/png"] }})
{% endblock data_png %}
"""

log = get_plugin_logger("notebooks")


class NotebookPage(File):
    """It keeps the name of its notebook, so that the links of the repository lead to it."""

    def is_documentation_page(self) -> bool:
        return True


def on_files(files: Files, config: MkDocsConfig) -> Files:
    for file in [each for each in files if each.src_uri.endswith(".ipynb")]:
        if file.inclusion.is_excluded():
            continue
        notebook, path = nbformat.reads(file.content_string, 4), PurePosixPath(file.src_uri)
        if config.extra["run_tutorials"]:
            _run(notebook, file.src_uri)
        markdown, pictures = _as_markdown(notebook, path.stem)
        page = NotebookPage(file.src_uri, file.src_dir, file.dest_dir, file.use_directory_urls)
        page.content_string = markdown
        files.remove(file)
        files.append(page)
        for name, picture in pictures.items():
            files.append(File.generated(config, str(path.parent / name), content=picture))
    return files


def _run(notebook: nbformat.NotebookNode, name: str) -> None:
    log.info(f"Running {name}")
    with tempfile.TemporaryDirectory() as folder:
        # The kernel listens on files in this private folder, and so opens no port.
        sockets = Config(KernelManager=Config(transport="ipc", ip=f"{folder}/kernel"))
        client = NotebookClient(
            notebook, config=sockets, timeout=_CELL_TIMEOUT, coalesce_streams=True
        )
        try:
            # The reader's own settings of IPython would change what the page shows.
            client.execute(cwd=folder, env=os.environ | {"IPYTHONDIR": folder})
        except CellExecutionError as error:
            raise PluginError(f"{name} failed. {error}") from None


def _as_markdown(notebook: nbformat.NotebookNode, name: str) -> tuple[str, dict[str, bytes]]:
    """The page, and its pictures by their file names."""
    notebook.cells = [
        cell for cell in notebook.cells if _CHECK_TAG not in cell.metadata.get("tags", ())
    ]
    exporter = MarkdownExporter(
        extra_loaders=[DictLoader({"page.md.j2": _TEMPLATE})], template_file="page.md.j2"
    )
    markdown, resources = exporter.from_notebook_node(notebook, {"unique_key": name})
    return markdown, resources["outputs"]
