rule fit_recording:
    output:
        summary=f"{RECORDING}/summary.json",
        samples=f"{RECORDING}/samples.parquet",
        curves=f"{RECORDING}/curves.parquet",
    log:
        f"{LOGS}/fit_recording/{{recording}}.log",
    conda:
        ENVIRONMENT
    resources:
        **recording_budget(),
    params:
        **job("fit_recording", task=lambda wildcards: recording_task(wildcards.recording)),
    shell:
        RUN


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
        **recording_budget(),
    params:
        **job("plot_recording", "plot"),
    shell:
        RUN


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
        **job(
            "compare_recordings",
            task=lambda wildcards: {name: recording_task(name) for name in sheet_entries()},
        ),
    shell:
        RUN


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
        **job("plot_comparison", "plot"),
    shell:
        RUN


# Fails if any recording did, but only once all else is written.
rule check_recordings:
    input:
        table=f"{TABLES}/recordings.parquet",
        comparison=rules.plot_comparison.output,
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
        **job("check_recordings"),
    shell:
        RUN
