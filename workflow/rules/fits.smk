# The paper's analysis: a fit of every dataset, then a close look at a few representative ones.


rule emc_fits:
    """Fit a batch of datasets by exchange Monte Carlo: Algorithm 1, with the settings of Table I."""
    input:
        data=f"{WORK}/datasets/{{family}}/{{value}}/{{first}}-{{last}}.parquet",
    output:
        fits=f"{WORK}/fits/{{family}}/{{value}}/{{first}}-{{last}}.parquet",
    log:
        f"{LOGS}/emc_fits/{{family}}/{{value}}/{{first}}-{{last}}.log",
    benchmark:
        f"{BENCHMARKS}/emc_fits/{{family}}/{{value}}/{{first}}-{{last}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **budget(fits_cost),
    params:
        point=point_of,
        batch=seed_range,
        sampler=config["sampler"],
        code=library_hash("emc_fits"),
    script:
        "../scripts/emc_fits.py"


rule quadrature_fits:
    """Compute the same posteriors by numerical integration, with no sampling."""
    input:
        data=f"{WORK}/datasets/{{family}}/{{value}}/{{first}}-{{last}}.parquet",
    output:
        fits=f"{WORK}/fits/{{family}}/{{value}}/{{first}}-{{last}}.parquet",
    log:
        f"{LOGS}/quadrature_fits/{{family}}/{{value}}/{{first}}-{{last}}.log",
    benchmark:
        f"{BENCHMARKS}/quadrature_fits/{{family}}/{{value}}/{{first}}-{{last}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **budget(fits_cost),
    params:
        point=point_of,
        batch=seed_range,
        sampler=config["sampler"],
        code=library_hash("quadrature_fits"),
    script:
        "../scripts/quadrature_fits.py"


if config["engine"] == "emc":

    ruleorder: emc_fits > quadrature_fits

else:

    ruleorder: quadrature_fits > emc_fits


checkpoint representative_seed:
    """Find the seed whose errors are closest to the mean errors, at one σ or N."""
    input:
        fits=lambda wildcards: [
            f"{WORK}/fits/{wildcards.family}/{batch.point}/{batch.first}-{batch.last}.parquet"
            for batch in PLANS[wildcards.family].batches
            if batch.point == wildcards.value
        ],
    output:
        choice=f"{WORK}/representative/{{family}}/{{value}}.json",
    log:
        f"{LOGS}/representative_seed/{{family}}/{{value}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(costs.table(config["seeds"])),
    params:
        model=config["model"],
        code=library_hash("representative_seed"),
    script:
        "../scripts/representative_seed.py"


# A rule that lists these as inputs lets all its checkpoints start at once, and not one by one.
SEED_CHOICES = {
    family: expand(
        rules.representative_seed.output.choice,
        family=family,
        value=[] if config[family]["shown_seeds"] else config[family]["shown"],
    )
    for family in FAMILIES
}


rule example_fit:
    """Fit one dataset again and keep its samples and ladder, for figures 1 and 3."""
    input:
        data=shown_dataset,
    output:
        table=f"{WORK}/examples/{{family}}/{{value}}/{{seed}}.parquet",
    log:
        f"{LOGS}/example_fit/{{family}}/{{value}}/{{seed}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(costs.table_one(1, config["model"]["points"], config["sampler"])),
    params:
        model=config["model"],
        sampler=config["sampler"],
        histograms=config["histograms"],
        condition=lambda wildcards: point_of(wildcards).condition,
        code=library_hash("example_fit"),
    script:
        "../scripts/example_fit.py"


rule repeated_fits:
    """Fit one dataset many times and follow the error over the steps, for figures 6 and 7."""
    input:
        data=shown_dataset,
    output:
        table=f"{WORK}/repeats/{{family}}/{{value}}/{{seed}}.parquet",
    log:
        f"{LOGS}/repeated_fits/{{family}}/{{value}}/{{seed}}.log",
    benchmark:
        f"{BENCHMARKS}/repeated_fits/{{family}}/{{value}}/{{seed}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **budget(costs.table_one(config["repeats"], config["model"]["points"], config["sampler"])),
    params:
        model=config["model"],
        sampler=config["sampler"],
        repeats=config["repeats"],
        condition=lambda wildcards: point_of(wildcards).condition,
        code=library_hash("repeated_fits"),
    script:
        "../scripts/repeated_fits.py"


rule long_run:
    """Follow one population of figure 3 far into its stationary state."""
    output:
        data=f"{WORK}/long_runs/{{value}}/{{seed}}.parquet",
    log:
        f"{LOGS}/long_run/{{value}}/{{seed}}.log",
    benchmark:
        f"{BENCHMARKS}/long_run/{{value}}/{{seed}}.tsv"
    priority: 1  # the longest of the last jobs, for which the other cores would wait
    conda:
        ENVIRONMENT
    resources:
        **budget(
            lambda wildcards: costs.long_run(
                PLANS["kuramoto"].points[wildcards.value].condition.settings,
                config["long_run"],
                INTEGRATION,
            )
        ),
    params:
        model=config["model"],
        kuramoto=INTEGRATION,
        long_run=config["long_run"],
        condition=lambda wildcards: PLANS["kuramoto"].points[wildcards.value].condition,
        code=library_hash("long_run"),
    script:
        "../scripts/long_run.py"


rule acf_analysis:
    """Find the autocorrelation of the long runs about the Ott–Antonsen solution, for figure 5."""
    input:
        choices=SEED_CHOICES["kuramoto"],
        runs=lambda wildcards: for_shown_datasets(rules.long_run.output.data, "kuramoto"),
    output:
        acf=f"{TABLES}/acf.parquet",
        last_stretch=f"{TABLES}/long_runs.parquet",
    log:
        f"{LOGS}/acf_analysis.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(costs.table(config["long_run"]["duration"] / config["long_run"]["interval"])),
    params:
        model=config["model"],
        acf=config["acf"],
        code=library_hash("acf_analysis"),
    script:
        "../scripts/acf_analysis.py"
