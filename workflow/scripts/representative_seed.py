from pathlib import Path

from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.storage.files import write_json
from kuramoto_bayes.study.summaries import representative_seed

with running(snakemake) as job:
    seed = representative_seed(job.fits(snakemake.input.fits), snakemake.params.model)
    write_json(Path(snakemake.output.choice), {"seed": seed}, job.record)
