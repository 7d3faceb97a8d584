from pathlib import Path

from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.pipeline.storage import write_json
from kuramoto_bayes.study.summaries import representative_seed

with running(snakemake) as job:
    seed = representative_seed(job.fits(snakemake.input.fits), snakemake.params.model)
    write_json(Path(snakemake.output.choice), {"seed": seed}, job.record)
