# The numbers behind each figure, and the check of the paper's claims against them.


rule sweep_summary:
    """Gather the fits of one family, and their statistics over the seeds, for figures 2 and 4."""
    input:
        fits=lambda wildcards: fit_files(wildcards.family),
    output:
        table=f"{TABLES}/{{family}}.parquet",
        statistics=f"{TABLES}/{{family}}_statistics.parquet",
    log:
        f"{LOGS}/sweep_summary/{{family}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(lambda wildcards: costs.table(PLANS[wildcards.family].sweep.fits)),
    params:
        model=config["model"],
        engine=config["engine"],
        seeds=config["seeds"],
        sweeps=lambda wildcards: {wildcards.family: PLANS[wildcards.family].sweep.entry},
        columns=lambda wildcards: PLANS[wildcards.family].sweep.columns,
        code=library_hash("sweep_summary"),
    script:
        "../scripts/sweep_summary.py"


rule examples_table:
    """Join the example fits of one family, for figures 1 and 3."""
    input:
        choices=lambda wildcards: SEED_CHOICES[wildcards.family],
        parts=lambda wildcards: for_shown_datasets(rules.example_fit.output.table, wildcards.family),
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
    """Join the repeated fits of one family, for figures 6 and 7."""
    input:
        choices=lambda wildcards: SEED_CHOICES[wildcards.family],
        parts=lambda wildcards: for_shown_datasets(
            rules.repeated_fits.output.table, wildcards.family
        ),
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
    """Join the repeated fits of both families."""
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


rule ridge_curves:
    """Compute curves along the direction that R(t) hardly constrains, for figure 8."""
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
    """Set each checkable claim of the paper beside the numbers of this run."""
    input:
        oa_statistics=f"{TABLES}/oa_statistics.parquet",
        kuramoto_statistics=f"{TABLES}/kuramoto_statistics.parquet",
        oa_examples=f"{TABLES}/oa_examples.parquet",
        kuramoto_examples=f"{TABLES}/kuramoto_examples.parquet",
        acf=f"{TABLES}/acf.parquet",
        convergence=f"{TABLES}/convergence.parquet",
        ridge=f"{TABLES}/ridge.parquet",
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
