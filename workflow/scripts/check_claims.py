import json
from pathlib import Path

from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.storage.files import write_text
from kuramoto_bayes.study.claims import claim_sections, html, markdown

with running(snakemake) as job:
    sections = claim_sections(
        {name: job.frame(file) for name, file in snakemake.input.items()}, snakemake.params
    )
    comment = f"\n<!-- {json.dumps(job.record)} -->\n"
    write_text(Path(snakemake.output.markdown), markdown(sections) + comment)
    write_text(Path(snakemake.output.html), html(sections) + comment)
