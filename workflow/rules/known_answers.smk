# Check the fit of cells against public recordings whose answer is known.

DOWNLOAD = f"{WORK}/downloads/{{sha256}}"
KNOWN = f"{RESULTS}/known_answers/{{recording}}"


rule retrieve_public_file:
    """Download one file, and keep it only if it has its pinned SHA-256."""
    output:
        file=DOWNLOAD,
    log:
        f"{LOGS}/retrieve_public_file/{{sha256}}.log",
    wildcard_constraints:
        sha256="[0-9a-f]{64}",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        path=lambda wildcards: next(
            each.files[wildcards.sha256]
            for each in known_recordings().values()
            if wildcards.sha256 in each.files
        ),
        code={},  # the hash fixes the result, so neither an edit nor another host repeats this
    script:
        "../scripts/retrieve_public_file.py"


rule fit_known_recording:
    """Fit one public recording as a user's would be."""
    input:
        lambda wildcards: expand(DOWNLOAD, sha256=known_recordings()[wildcards.recording].files),
    output:
        summary=f"{KNOWN}/summary.json",
        samples=f"{KNOWN}/samples.parquet",
        curves=f"{KNOWN}/curves.parquet",
        cells=f"{KNOWN}/cells.csv",
    log:
        f"{LOGS}/fit_known_recording/{{recording}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(costs.KNOWN_RECORDING),
    params:
        title=lambda wildcards: known_recordings()[wildcards.recording].title,
        options=lambda wildcards: known_recordings()[wildcards.recording].options,
        code=library_hash("fit_known_recording"),
    script:
        "../scripts/fit_known_recording.py"


use rule plot_recording as plot_known_recording with:
    input:
        summary=f"{KNOWN}/summary.json",
        samples=f"{KNOWN}/samples.parquet",
        curves=f"{KNOWN}/curves.parquet",
    output:
        pdf=f"{KNOWN}/figure.pdf",
        png=f"{KNOWN}/figure.png",
    log:
        f"{LOGS}/plot_known_recording/{{recording}}.log",
    resources:
        **budget(),


rule tabulate_known_answers:
    """Set each verdict beside the right answer."""
    input:
        lambda wildcards: expand(
            rules.fit_known_recording.output.summary, recording=known_recordings()
        ),
    output:
        table=f"{TABLES}/known_answers.parquet",
        sheet=f"{TABLES}/known_answers.csv",
    log:
        f"{LOGS}/tabulate_known_answers.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        recordings_known=lambda wildcards: list(known_recordings().values()),
        code=library_hash("tabulate_known_answers"),
    script:
        "../scripts/tabulate_known_answers.py"


rule plot_known_answers:
    """Draw the interval and the verdict of each recording beside the right answer."""
    input:
        table=rules.tabulate_known_answers.output.table,
    output:
        pdf=f"{RESULTS}/figures/known_answers.pdf",
        png=report(
            f"{RESULTS}/figures/known_answers.png",
            caption="../report/known_answers.rst",
            category="Figures",
            labels={"figure": "known answers"},
        ),
    log:
        f"{LOGS}/plot_known_answers.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=LOOK,
        code=library_hash("plot_known_answers"),
    script:
        "../scripts/plot_known_answers.py"
