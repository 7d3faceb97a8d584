# Fit each row of the sample sheet. Names and paths from the sheet reach jobs as params, never as
# Snakemake paths or shell words.

RECORDING = f"{RESULTS}/recordings/{{recording}}"
TABLES_OF_GROUPS = ["replicates", "groups", "contrasts"]
TABLES_OF_CHANGES = ["replicate_changes", "changes", "verdicts"]


rule fit_recording:
    """Read and fit one recording. A fault in it is stored, so that the others go ahead."""
    output:
        summary=f"{RECORDING}/summary.json",
        samples=f"{RECORDING}/samples.parquet",
        curves=f"{RECORDING}/curves.parquet",
        cells=f"{RECORDING}/cells.csv",
    log:
        f"{LOGS}/fit_recording/{{recording}}.log",
    benchmark:
        f"{BENCHMARKS}/fit_recording/{{recording}}.tsv"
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
        plot=LOOK,
        code=library_hash("plot_recording"),
    script:
        "../scripts/plot_recording.py"


rule report_recording:
    """Write the page of one recording, and its measures and its synchrony as plain tables."""
    input:
        summary=f"{RECORDING}/summary.json",
        curves=f"{RECORDING}/curves.parquet",
    output:
        page=f"{RECORDING}/report.html",
        measures=f"{RECORDING}/measures.csv",
        synchrony=f"{RECORDING}/synchrony.csv",
    log:
        f"{LOGS}/report_recording/{{recording}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=LOOK,
        code=page_hash("report_recording"),
    script:
        "../scripts/report_recording.py"


rule compare_recordings:
    """Set all recordings side by side, and remove the tables that no longer go with them."""
    input:
        summaries=for_recordings(rules.fit_recording.output.summary),
    output:
        **tables_and_sheets(["measures"]),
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
        outdated=outdated_results,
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
            category="Recordings",
            labels={"result": "K in each recording"},
        ),
    log:
        f"{LOGS}/plot_comparison.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=LOOK,
        code=library_hash("plot_comparison"),
    script:
        "../scripts/plot_comparison.py"


rule report_sheet:
    """Write the page of the whole sample sheet."""
    input:
        **{name: if_paired(f"{TABLES}/{name}.parquet") for name in TABLES_OF_CHANGES},
        **{name: if_grouped(f"{TABLES}/{name}.parquet") for name in TABLES_OF_GROUPS},
        summaries=for_recordings(rules.fit_recording.output.summary),
        curves=for_recordings(rules.fit_recording.output.curves),
    output:
        page=report(
            f"{RESULTS}/recordings.html",
            caption="../report/experiment.rst",
            category="Recordings",
            labels={"result": "the answer"},
        ),
    log:
        f"{LOGS}/report_sheet.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        title=lambda wildcards: sample_sheet().title,
        places=lambda wildcards: sample_sheet().places,
        plot=LOOK,
        code=page_hash("report_sheet"),
    script:
        "../scripts/report_sheet.py"


rule check_recordings:
    """Fail if any recording or group did, but only once all else is written."""
    input:
        table=f"{TABLES}/recordings.parquet",
        comparison=rules.plot_comparison.output,
        groups=if_grouped(f"{TABLES}/groups.parquet"),
        group_figure=if_grouped(multiext(f"{RESULTS}/figures/groups", ".pdf", ".png")),
        changes=if_paired([f"{TABLES}/{name}.csv" for name in TABLES_OF_CHANGES]),
        measures=rules.compare_recordings.output.measures_sheet,
        figures=for_recordings(rules.plot_recording.output),
        pages=for_recordings(rules.report_recording.output),
        page=rules.report_sheet.output,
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
