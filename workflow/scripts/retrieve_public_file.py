from pathlib import Path

from kuramoto_bayes.jobs.download import download
from kuramoto_bayes.jobs.running import running

with running(snakemake):
    base_url, sha256 = snakemake.config["known_answers"]["base_url"], snakemake.wildcards.sha256
    download(base_url, snakemake.params.path, sha256, Path(snakemake.output.file))
