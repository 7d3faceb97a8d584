rule oa_datasets:
    output:
        data=f"{WORK}/datasets/oa/{{value}}/{{first}}-{{last}}.parquet",
    log:
        f"{LOGS}/oa_datasets/{{value}}/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(
            lambda wildcards: costs.table(
                len(seed_range(wildcards)) * config["model"]["points"] / 10
            )
        ),
    params:
        model=config["model"],
        condition=condition_of("oa"),
        batch=seed_range,
        code=library_hash("oa_datasets"),
    script:
        "../scripts/oa_datasets.py"


rule kuramoto_datasets:
    output:
        data=f"{WORK}/datasets/kuramoto/{{value}}/{{first}}-{{last}}.parquet",
    log:
        f"{LOGS}/kuramoto_datasets/{{value}}/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(datasets_cost),
    params:
        model=config["model"],
        kuramoto=INTEGRATION,
        condition=condition_of("kuramoto"),
        batch=seed_range,
        code=library_hash("kuramoto_datasets"),
    script:
        "../scripts/kuramoto_datasets.py"


rule long_run:
    output:
        data=LONG_RUN,
    log:
        f"{LOGS}/long_run/{{value}}/{{seed}}.log",
    priority: 1  # the longest of the last jobs, for which the other cores would wait
    conda:
        ENVIRONMENT
    resources:
        **budget(long_run_cost),
    params:
        model=config["model"],
        kuramoto=INTEGRATION,
        long_run=config["long_run"],
        condition=condition_of("kuramoto"),
        batch=seed_range,
        code=library_hash("long_run"),
    script:
        "../scripts/long_run.py"
