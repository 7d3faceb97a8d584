CLAIMED = [
    "oa_statistics",
    "kuramoto_statistics",
    "oa_examples",
    "kuramoto_examples",
    "acf",
    "convergence",
    "ridge",
]


rule sweep_summary:
    input:
        fits=lambda wildcards: sweep(FITS, wildcards.family, values(wildcards.family)),
    output:
        table=f"{TABLES}/{{family}}.parquet",
        statistics=f"{TABLES}/{{family}}_statistics.parquet",
    log:
        f"{LOGS}/sweep_summary/{{family}}.log",
    conda:
        ENVIRONMENT
    resources:
        **table_budget(SETTINGS["seeds"] * max(map(len, map(values, FAMILIES)))),
    params:
        **job("sweep_summary", "model", "seeds"),
    shell:
        RUN


rule examples_table:
    input:
        choices=lambda wildcards: choices(wildcards.family),
        parts=lambda wildcards: shown(EXAMPLE, wildcards.family),
    output:
        table=f"{TABLES}/{{family}}_examples.parquet",
    log:
        f"{LOGS}/examples_table/{{family}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        **job("join_tables"),
    shell:
        RUN


rule family_convergence:
    input:
        choices=lambda wildcards: choices(wildcards.family),
        parts=lambda wildcards: shown(REPEATS, wildcards.family),
    output:
        table=f"{WORK}/convergence/{{family}}.parquet",
    log:
        f"{LOGS}/family_convergence/{{family}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        **job("join_tables"),
    shell:
        RUN


rule convergence_table:
    input:
        parts=expand(f"{WORK}/convergence/{{family}}.parquet", family=FAMILIES),
    output:
        table=f"{TABLES}/convergence.parquet",
    log:
        f"{LOGS}/convergence_table.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        **job("join_tables"),
    shell:
        RUN


rule acf_analysis:
    input:
        choices=choices("kuramoto"),
        runs=lambda wildcards: shown(LONG_RUN, "kuramoto"),
    output:
        acf=f"{TABLES}/acf.parquet",
        last_stretch=f"{TABLES}/long_runs.parquet",
    log:
        f"{LOGS}/acf_analysis.log",
    conda:
        ENVIRONMENT
    resources:
        **table_budget(SETTINGS["long_run"]["duration"] / SETTINGS["long_run"]["interval"]),
    params:
        **job("acf_analysis", "model", "acf"),
    shell:
        RUN


rule ridge_curves:
    output:
        table=f"{TABLES}/ridge.parquet",
    log:
        f"{LOGS}/ridge_curves.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        **job("ridge_curves", "model", "ridge"),
    shell:
        RUN


rule check_claims:
    input:
        **{name: f"{TABLES}/{name}.parquet" for name in CLAIMED},
    output:
        markdown=f"{RESULTS}/claims.md",
        html=report(
            f"{WORK}/claims.html",
            caption="../report/claims.rst",
            category="Claims",
            labels={"table": "The claims of the paper"},
        ),
    log:
        f"{LOGS}/check_claims.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        **job("check_claims", "model", "sampler"),
    shell:
        RUN
