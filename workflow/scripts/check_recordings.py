from pathlib import Path

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.jobs.running import running
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.storage.files import write_json

with running(snakemake) as job:
    rows = job.table(snakemake.input.table).to_pylist()
    failed = [printable(f"{row['recording']}: {row['error']}") for row in rows if row.get("error")]
    if failed:
        failed.append(f"{len(failed)} of {len(rows)} could not be fitted. The others are complete.")
    for row in job.table(snakemake.input.groups).to_pylist() if snakemake.input.groups else ():
        if row["error"]:
            failed.append(printable(f"The group {row['group']} was not pooled: {row['error']}"))
    if failed:
        raise InputError("\n".join(failed))
    write_json(Path(snakemake.output.done), {"fitted": len(rows)}, job.record)
