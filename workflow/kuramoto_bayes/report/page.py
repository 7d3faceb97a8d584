"""The page of a fit or of a sample sheet: one HTML file that needs nothing else."""

import json
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from kuramoto_bayes.plots.changes import draw_replicates
from kuramoto_bayes.plots.course import Course, draw_course
from kuramoto_bayes.plots.groups import draw_groups
from kuramoto_bayes.plots.maps import draw_maps
from kuramoto_bayes.plots.style import Style, styled
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.measures.catalogue import BRIEF_CYCLES, MEASURES
from kuramoto_bayes.recordings.measures.wording import comparisons_made
from kuramoto_bayes.report import tables
from kuramoto_bayes.report.answers import answers
from kuramoto_bayes.report.methods import given_settings, methods
from kuramoto_bayes.report.pictures import as_address, evidence
from kuramoto_bayes.report.stored import Experiment, Row, StoredFit

_FONT_SIZE = 9


def render_page(experiment: Experiment, style: Style, record: Row) -> str:
    """`record` is the provenance of the page itself."""
    templates = Environment(
        loader=PackageLoader("kuramoto_bayes.report"),
        autoescape=True,
        finalize=_as_text,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    parts, style = experiment.parts, style._replace(font_size=_FONT_SIZE)
    measured = {each["measure"] for part in parts for each in part.row.get("measures", ())}
    compared = [*experiment.changes, *experiment.contrasts]
    with styled(style):
        return templates.get_template("page.html").render(
            title=experiment.title,
            version=record["versions"]["kuramoto-bayes"],
            provenance=json.dumps(record),
            answers=list(answers(experiment)),
            comparisons_made=comparisons_made(compared) if compared else "",
            changes=list(_changes(experiment, style)),
            brief_cycles=BRIEF_CYCLES if "rhythmic" in measured else None,
            measures=tables.measures_table(parts),
            meanings=[measure for name, measure in MEASURES.items() if name in measured],
            labels=[(part.name, own) for part in parts if (own := tables.label_tables(part))],
            courses=list(_courses(experiment.fits, style)),
            unpictured=sum(not fit.curves for fit in experiment.fits),
            coupling=tables.coupling_table(parts),
            evidence=[
                (part.name, part.row["coupled"], found, tables.variants_table(part))
                for part in parts
                if (found := evidence(style, part))
            ],
            groups=_groups(experiment, style),
            sources=list(map(_source, experiment.fits)),
            methods=methods(experiment),
        )


def _as_text(value: Any) -> Any:
    """Control characters in users' text are spelt out. The engine escapes the rest."""
    is_plain = isinstance(value, str) and not isinstance(value, Markup)
    return printable(value) if is_plain and not value.isprintable() else value


def _changes(experiment: Experiment, style: Style) -> Iterator[dict[str, Any]]:
    for group in dict.fromkeys(group for group, *_ in experiment.comparisons):
        own = [row for row in experiment.replicate_changes if row["group"] == group]
        stretches = [row["stretch"] for row in experiment.verdicts if row["group"] == group]
        pictures = {}
        for measure in dict.fromkeys(row["measure"] for row in own):
            rows = [row for row in own if row["measure"] == measure]
            if figure := draw_replicates(style, rows, stretches, experiment.time_unit):
                pictures[figure.axes[0].get_title()] = as_address(figure)
        names = list(dict.fromkeys(row["preparation"] for row in own))
        has_own_colors = len(names) <= len(style.colors)
        yield {
            "group": group,
            "table": tables.changes_table(experiment, group),
            "pictures": pictures,
            "key": list(zip(names, style.colors, strict=False)) if has_own_colors else [],
        }


def _courses(fits: Sequence[StoredFit], style: Style) -> Iterator[dict[str, Any]]:
    """One for each preparation."""
    preparations: dict[tuple[str, bool], list[StoredFit]] = {}
    for fit in fits:
        if fit.curves:
            preparations.setdefault((fit.pair or fit.name, bool(fit.pair)), []).append(fit)
    for (name, _), own in preparations.items():
        files = [Course(fit.rows, fit.curves, fit.stretch_names) for fit in own]
        stretches = [each for file in files for each in zip(file.names, file.curves, strict=False)]
        if course := draw_course(style, files):
            maps = draw_maps(stretches, own[0].rows[0].get("time_unit"))
            has_heat_map = any(axes.get_ylabel() in ("cells", "signals") for axes in course.axes)
            yield {
                "name": name,
                "picture": as_address(course),
                "has_heat_map": has_heat_map,
                "maps": as_address(maps),
            }


def _groups(experiment: Experiment, style: Style) -> dict[str, Any] | None:
    if not experiment.groups:
        return None
    rows: Any = experiment.replicates, experiment.groups, experiment.contrasts
    picture = as_address(draw_groups(style, *rows))
    is_split = any("stretch" in fit.rows[0] or fit.pair for fit in experiment.fits)
    return {"table": tables.groups_table(experiment), "picture": picture, "is_split": is_split}


def _source(fit: StoredFit) -> dict[str, Any]:
    """What was read, and then what was said of all its parts or of each."""
    said = {
        part.name: [part.row["error"]] if "error" in part.row else part.row["warnings"]
        for part in fit.parts(with_own_name=False)
    }
    shared = [text for text in next(iter(said.values())) if all(text in x for x in said.values())]
    own = {name: [text for text in texts if text not in shared] for name, texts in said.items()}
    return {
        "name": fit.name,
        "file": PurePath(fit.rows[0]["file"]).name,
        "read": fit.rows[0].get("read", ""),
        "settings": given_settings(fit.record),
        "sha256": fit.record["settings"].get("file_sha256"),
        "notes": [(name, texts) for name, texts in [("", shared), *own.items()] if texts],
    }
