# Pool the replicates that the sample sheet's column `group` names.


rule pool_groups:
    """Pool the replicates of each group, and contrast each group with the first."""
    input:
        summaries=for_recordings(rules.fit_recording.output.summary, grouped=True),
        samples=for_recordings(rules.fit_recording.output.samples, grouped=True),
        curves=for_recordings(rules.fit_recording.output.curves, grouped=True),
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
        groups=lambda wildcards: list(sample_sheet().groups.values()),
        code=library_hash("pool_groups"),
    script:
        "../scripts/pool_groups.py"


rule plot_groups:
    """Draw the replicates, the groups and their differences."""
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
