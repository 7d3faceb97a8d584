CLAIMED = [
    "oa_statistics",
    "kuramoto_statistics",
    "oa_examples",
    "kuramoto_examples",
    "acf",
    "convergence",
    "ridge",
]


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
        code=library_hash("join_tables"),
    script:
        "../scripts/join_tables.py"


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
        code=library_hash("join_tables"),
    script:
        "../scripts/join_tables.py"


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
        code=library_hash("join_tables"),
    script:
        "../scripts/join_tables.py"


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
        **budget(costs.table(config["long_run"]["duration"] / config["long_run"]["interval"])),
    params:
        model=config["model"],
        acf=config["acf"],
        code=library_hash("acf_analysis"),
    script:
        "../scripts/acf_analysis.py"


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
        model=config["model"],
        ridge=config["ridge"],
        code=library_hash("ridge_curves"),
    script:
        "../scripts/ridge_curves.py"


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
        model=config["model"],
        sampler=config["sampler"],
        code=library_hash("check_claims"),
    script:
        "../scripts/check_claims.py"
