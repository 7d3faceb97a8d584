from pathlib import Path

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.pipeline.job import running
from kuramoto_bayes.pipeline.storage import write_json
from kuramoto_bayes.reading.wording import printable

with running(snakemake) as job:
    rows = job.table(snakemake.input.table).to_pylist()
    failed = [printable(f"{row['recording']}: {row['error']}") for row in rows if row.get("error")]
    if failed:
        closing = f"{len(failed)} of {len(rows)} could not be fitted. The others are complete."
        raise InputError("\n".join([*failed, closing]))
    write_json(Path(snakemake.output.done), {"fitted": len(rows)}, job.record)
