rule fit_recording:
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
        **budget(recording_cost),
    params:
        task=lambda wildcards: recording_task(wildcards.recording),
        code=library_hash("fit_recording"),
    script:
        "../scripts/fit_recording.py"


rule plot_recording:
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
        **budget(recording_cost),
    params:
        plot=config["plot"],
        code=library_hash("plot_recording"),
    script:
        "../scripts/plot_recording.py"


rule compare_recordings:
    input:
        summaries=lambda wildcards: of_each_recording("summary.json"),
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
        tasks=lambda wildcards: {name: recording_task(name) for name in sheet_entries()},
        code=library_hash("compare_recordings"),
    script:
        "../scripts/compare_recordings.py"


rule plot_comparison:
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


# Fails if any recording did, but only once all else is written.
rule check_recordings:
    input:
        table=f"{TABLES}/recordings.parquet",
        comparison=rules.plot_comparison.output,
        groups=lambda wildcards: rules.pool_groups.output.groups if grouped() else [],
        pooled=group_results,
        figures=lambda wildcards: of_each_recording("figure.pdf", "figure.png"),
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
