SIMULATION = ["model", "kuramoto.integrator", "kuramoto.rk4_step"]


rule oa_datasets:
    output:
        data=f"{WORK}/datasets/oa/{{value}}/{{first}}-{{last}}.parquet",
    log:
        f"{LOGS}/oa_datasets/{{value}}/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(megabytes=lambda wildcards: 2e-4 * batch_points(wildcards)),
    params:
        **job("oa_datasets", "model", task=batch_task("oa")),
    shell:
        RUN


rule kuramoto_datasets:
    output:
        data=f"{WORK}/datasets/kuramoto/{{value}}/{{first}}-{{last}}.parquet",
    log:
        f"{LOGS}/kuramoto_datasets/{{value}}/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **simulation_budget(SETTINGS["model"]["duration"], SETTINGS["model"]["points"]),
    params:
        **job("kuramoto_datasets", *SIMULATION, task=batch_task("kuramoto")),
    shell:
        RUN


rule long_run:
    output:
        data=LONG_RUN,
    log:
        f"{LOGS}/long_run/{{value}}/{{seed}}.log",
    conda:
        ENVIRONMENT
    resources:
        **simulation_budget(
            SETTINGS["long_run"]["duration"],
            SETTINGS["long_run"]["duration"] / SETTINGS["long_run"]["interval"],
        ),
    params:
        **job("long_run", *SIMULATION, "long_run", task=batch_task("kuramoto")),
    shell:
        RUN
