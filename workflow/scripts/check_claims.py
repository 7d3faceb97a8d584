import json

from kuramoto_bayes.pipeline.job import current_job
from kuramoto_bayes.pipeline.storage import write_text
from kuramoto_bayes.study.claims import claim_sections, html, markdown

with current_job() as job:
    sections = claim_sections({name: job.frame(name) for name in job.inputs}, job.settings)
    comment = f"\n<!-- {json.dumps(job.record)} -->\n"
    write_text(job.output["markdown"], markdown(sections) + comment)
    write_text(job.output["html"], html(sections) + comment)
