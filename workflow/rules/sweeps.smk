# Sweeps beyond the paper: the user's own, and the calibrations. See docs/sweeps.md.
# Each job simulates its own data. The estimator at a point decides which rule fits it.

SWEEP_FITS = f"{WORK}/fits/{{sweep}}/{{point}}/{{first}}-{{last}}.parquet"


use rule emc_fits as sweep_emc_fits with:
    input:
        [],
    output:
        fits=SWEEP_FITS,
    log:
        f"{LOGS}/emc_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.log",
    benchmark:
        f"{BENCHMARKS}/emc_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.tsv"
    wildcard_constraints:
        point=r"emc-\w+",


use rule quadrature_fits as sweep_quadrature_fits with:
    input:
        [],
    output:
        fits=SWEEP_FITS,
    log:
        f"{LOGS}/quadrature_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.log",
    benchmark:
        f"{BENCHMARKS}/quadrature_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.tsv"
    wildcard_constraints:
        point=r"quadrature-\w+",


rule order_fits:
    """Fit a batch of simulated R(t) with white, Ornstein–Uhlenbeck or finite-size noise."""
    output:
        fits=SWEEP_FITS,
    log:
        f"{LOGS}/order_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.log",
    benchmark:
        f"{BENCHMARKS}/order_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.tsv"
    wildcard_constraints:
        point=batches.folder_pattern(PLANS.values(), "order"),
    conda:
        ENVIRONMENT
    resources:
        **budget(fits_cost),
    params:
        point=point_of,
        batch=seed_range,
        code=library_hash("order_fits"),
    script:
        "../scripts/order_fits.py"


rule model_fits:
    """Fit one model, or compare several, on a batch of simulated R(t)."""
    output:
        fits=SWEEP_FITS,
    log:
        f"{LOGS}/model_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.log",
    benchmark:
        f"{BENCHMARKS}/model_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.tsv"
    wildcard_constraints:
        point=r"model-\w+",
    conda:
        ENVIRONMENT
    resources:
        **budget(fits_cost),
    params:
        point=point_of,
        batch=seed_range,
        code=library_hash("model_fits"),
    script:
        "../scripts/model_fits.py"


rule recording_fits:
    """Simulate and fit a batch of recordings: traces of cells, or the signal of a dish."""
    output:
        fits=SWEEP_FITS,
    log:
        f"{LOGS}/recording_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.log",
    benchmark:
        f"{BENCHMARKS}/recording_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.tsv"
    wildcard_constraints:
        point=batches.folder_pattern(PLANS.values(), "recording"),
    conda:
        ENVIRONMENT
    resources:
        **budget(fits_cost),
    params:
        point=point_of,
        batch=seed_range,
        code=library_hash("recording_fits"),
    script:
        "../scripts/recording_fits.py"


rule group_fits:
    """Simulate and analyse a batch of experiments, each with two groups of replicates."""
    output:
        fits=SWEEP_FITS,
    log:
        f"{LOGS}/group_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.log",
    benchmark:
        f"{BENCHMARKS}/group_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.tsv"
    wildcard_constraints:
        point=batches.folder_pattern(PLANS.values(), "group"),
    conda:
        ENVIRONMENT
    resources:
        **budget(fits_cost),
    params:
        point=point_of,
        batch=seed_range,
        code=library_hash("group_fits"),
    script:
        "../scripts/group_fits.py"


rule paired_fits:
    """Simulate and analyse a batch of experiments, whose replicates are their own controls."""
    output:
        fits=SWEEP_FITS,
    log:
        f"{LOGS}/paired_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.log",
    benchmark:
        f"{BENCHMARKS}/paired_fits/{{sweep}}/{{point}}/{{first}}-{{last}}.tsv"
    wildcard_constraints:
        point=r"paired-\w+",
    conda:
        ENVIRONMENT
    resources:
        **budget(fits_cost),
    params:
        point=point_of,
        batch=seed_range,
        code=library_hash("paired_fits"),
    script:
        "../scripts/paired_fits.py"


rule grid_summary:
    """Gather the fits of a sweep, and their statistics at each point of its grid."""
    input:
        fits=lambda wildcards: fit_files(wildcards.sweep),
    output:
        table=f"{TABLES}/{{sweep}}.parquet",
        statistics=f"{TABLES}/{{sweep}}_statistics.parquet",
    log:
        f"{LOGS}/grid_summary/{{sweep}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(lambda wildcards: costs.table(PLANS[wildcards.sweep].sweep.fits)),
    params:
        model=config["model"],
        engine=config["engine"],
        seeds=lambda wildcards: PLANS[wildcards.sweep].sweep.seeds,
        sweeps=lambda wildcards: {wildcards.sweep: PLANS[wildcards.sweep].sweep.entry},
        columns=lambda wildcards: PLANS[wildcards.sweep].sweep.columns,
        code=library_hash("grid_summary"),
    script:
        "../scripts/grid_summary.py"


rule plot_grid:
    """Draw the statistics of a sweep, and write them as a page of the report."""
    input:
        statistics=f"{TABLES}/{{sweep}}_statistics.parquet",
    output:
        pdf=f"{RESULTS}/figures/{{sweep}}.pdf",
        png=report(
            f"{RESULTS}/figures/{{sweep}}.png",
            caption="../report/sweep.rst",
            category="Sweeps",
            labels={"sweep": "{sweep}", "file": "figure"},
        ),
        html=report(
            f"{WORK}/{{sweep}}.html",
            caption="../report/sweep.rst",
            category="Sweeps",
            labels={"sweep": "{sweep}", "file": "statistics"},
        ),
    log:
        f"{LOGS}/plot_grid/{{sweep}}.log",
    wildcard_constraints:
        sweep=r"(?:sweeps|calibration)/[^/]+",
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=LOOK,
        axes=lambda wildcards: sweeps.axes(PLANS[wildcards.sweep].sweep),
        show=lambda wildcards: PLANS[wildcards.sweep].sweep.entry.get("show"),
        code=library_hash("plot_grid"),
    script:
        "../scripts/plot_grid.py"
