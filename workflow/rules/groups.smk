# Pool the replicates that the sample sheet's column `group` names.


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
