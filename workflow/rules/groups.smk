# Pool the replicates that the sample sheet's column `group` names.

from kuramoto_bayes.reading.wording import listed


@cache
def grouped():
    groups = {folder: entry.group for folder, entry in sheet_entries().items() if entry.group}
    alone = [entry.name for entry in sheet_entries().values() if not entry.group]
    if groups and alone:
        logger.warning(f"These recordings have no group, and are not pooled: {listed(alone, 20)}.")
    return groups


def of_each_replicate(name):
    def files(wildcards):
        if not grouped():
            raise WorkflowError(f"{config['recordings']} names no groups. Add a column 'group'.")
        return expand(f"{RECORDING}/{name}", recording=grouped())

    return files


def group_results(wildcards):
    return [*rules.pool_groups.output, *rules.plot_groups.output] if grouped() else []


rule pool_groups:
    input:
        summaries=of_each_replicate("summary.json"),
        samples=of_each_replicate("samples.parquet"),
        curves=of_each_replicate("curves.parquet"),
    output:
        replicates=f"{TABLES}/replicates.parquet",
        replicates_sheet=f"{TABLES}/replicates.csv",
        groups=f"{TABLES}/groups.parquet",
        groups_sheet=f"{TABLES}/groups.csv",
        contrasts=f"{TABLES}/contrasts.parquet",
        contrasts_sheet=f"{TABLES}/contrasts.csv",
    log:
        f"{LOGS}/pool_groups.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        groups=lambda wildcards: list(grouped().values()),
        code=library_hash("pool_groups"),
    script:
        "../scripts/pool_groups.py"


rule plot_groups:
    input:
        replicates=rules.pool_groups.output.replicates,
        groups=rules.pool_groups.output.groups,
        contrasts=rules.pool_groups.output.contrasts,
    output:
        pdf=f"{RESULTS}/figures/groups.pdf",
        png=report(
            f"{RESULTS}/figures/groups.png",
            caption="../report/groups.rst",
            category="Figures",
            labels={"figure": "groups"},
        ),
    log:
        f"{LOGS}/plot_groups.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=config["plot"],
        code=library_hash("plot_groups"),
    script:
        "../scripts/plot_groups.py"
