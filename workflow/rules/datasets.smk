# The simulated data of the paper: R(t) for each seed, at each noise level σ or population size N.


rule oa_datasets:
    """Add white noise to the Ott–Antonsen solution, for a batch of seeds at one σ."""
    output:
        data=f"{WORK}/datasets/oa/{{value}}/{{first}}-{{last}}.parquet",
    log:
        f"{LOGS}/oa_datasets/{{value}}/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(lambda wildcards: costs.curves(len(seed_range(wildcards)), config["model"])),
    params:
        model=config["model"],
        condition=lambda wildcards: PLANS["oa"].points[wildcards.value].condition,
        batch=seed_range,
        code=library_hash("oa_datasets"),
    script:
        "../scripts/oa_datasets.py"


rule kuramoto_datasets:
    """Integrate the Kuramoto model, for a batch of seeds at one N."""
    output:
        data=f"{WORK}/datasets/kuramoto/{{value}}/{{first}}-{{last}}.parquet",
    log:
        f"{LOGS}/kuramoto_datasets/{{value}}/{{first}}-{{last}}.log",
    benchmark:
        f"{BENCHMARKS}/kuramoto_datasets/{{value}}/{{first}}-{{last}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **budget(
            lambda wildcards: costs.populations(
                len(seed_range(wildcards)),
                PLANS["kuramoto"].points[wildcards.value].condition.settings,
                INTEGRATION,
            )
        ),
    params:
        model=config["model"],
        kuramoto=INTEGRATION,
        condition=lambda wildcards: PLANS["kuramoto"].points[wildcards.value].condition,
        batch=seed_range,
        code=library_hash("kuramoto_datasets"),
    script:
        "../scripts/kuramoto_datasets.py"
