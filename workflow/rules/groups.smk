# Pool the replicates of the sample sheet: those of each `group`, and their paired changes.


rule pool_groups:
    """Pool the replicates of each group, and contrast each group with the first."""
    input:
        summaries=for_recordings(rules.fit_recording.output.summary, grouped=True),
        samples=for_recordings(rules.fit_recording.output.samples, grouped=True),
        curves=for_recordings(rules.fit_recording.output.curves, grouped=True),
    output:
        **tables_and_sheets(TABLES_OF_GROUPS),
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
            category="Recordings",
            labels={"result": "K in each group"},
        ),
    log:
        f"{LOGS}/plot_groups.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=LOOK,
        code=library_hash("plot_groups"),
    script:
        "../scripts/plot_groups.py"


rule pool_changes:
    """Compare the stretches of each preparation, and pool each change over the replicates."""
    input:
        summaries=for_recordings(rules.fit_recording.output.summary),
    output:
        **tables_and_sheets(TABLES_OF_CHANGES),
    log:
        f"{LOGS}/pool_changes.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        places=paired_places,
        code=library_hash("pool_changes"),
    script:
        "../scripts/pool_changes.py"
