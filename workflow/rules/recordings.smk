# Fit each row of the sample sheet. Names and paths from the sheet reach jobs as params, never as
# Snakemake paths or shell words.

RECORDING = f"{RESULTS}/recordings/{{recording}}"


rule fit_recording:
    """Read and fit one recording. A fault in it is stored, so that the others go ahead."""
    output:
        summary=f"{RECORDING}/summary.json",
        samples=f"{RECORDING}/samples.parquet",
        curves=f"{RECORDING}/curves.parquet",
        cells=f"{RECORDING}/cells.csv",
    log:
        f"{LOGS}/fit_recording/{{recording}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(lambda wildcards: sample_sheet().cost(wildcards.recording)),
    params:
        task=lambda wildcards: sample_sheet().task(wildcards.recording),
        code=library_hash("fit_recording"),
    script:
        "../scripts/fit_recording.py"


rule plot_recording:
    """Draw the data, the fit and the posterior of one recording."""
    input:
        summary=f"{RECORDING}/summary.json",
        samples=f"{RECORDING}/samples.parquet",
        curves=f"{RECORDING}/curves.parquet",
    output:
        pdf=f"{RECORDING}/figure.pdf",
        png=f"{RECORDING}/figure.png",
    log:
        f"{LOGS}/plot_recording/{{recording}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(lambda wildcards: sample_sheet().cost(wildcards.recording)),
    params:
        plot=config["plot"],
        code=library_hash("plot_recording"),
    script:
        "../scripts/plot_recording.py"


rule compare_recordings:
    """Set the summaries of all recordings side by side in one table."""
    input:
        summaries=for_recordings(rules.fit_recording.output.summary),
    output:
        table=f"{TABLES}/recordings.parquet",
        sheet=f"{TABLES}/recordings.csv",
    log:
        f"{LOGS}/compare_recordings.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        tasks=lambda wildcards: {
            name: sample_sheet().task(name) for name in sample_sheet().recordings
        },
        code=library_hash("compare_recordings"),
    script:
        "../scripts/compare_recordings.py"


rule plot_comparison:
    """Draw the intervals and Bayes factors of all recordings side by side."""
    input:
        table=f"{TABLES}/recordings.parquet",
    output:
        pdf=f"{RESULTS}/figures/recordings.pdf",
        png=report(
            f"{RESULTS}/figures/recordings.png",
            caption="../report/recordings.rst",
            category="Figures",
            labels={"figure": "recordings"},
        ),
    log:
        f"{LOGS}/plot_comparison.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=config["plot"],
        code=library_hash("plot_comparison"),
    script:
        "../scripts/plot_comparison.py"


rule check_recordings:
    """Fail if any recording or group did, but only once all else is written."""
    input:
        table=f"{TABLES}/recordings.parquet",
        comparison=rules.plot_comparison.output,
        groups=lambda wildcards: rules.pool_groups.output.groups if sample_sheet().groups else [],
        group_figure=lambda wildcards: rules.plot_groups.output if sample_sheet().groups else [],
        figures=for_recordings(rules.plot_recording.output),
    output:
        done=f"{WORK}/recordings.json",
    log:
        f"{LOGS}/check_recordings.log",
    retries: 0
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        code=library_hash("check_recordings"),
    script:
        "../scripts/check_recordings.py"
