# One mechanism for the paper's sweeps, the calibrations and the user's own.


rule fits:
    input:
        data=stored_dataset,
    output:
        fits=FITS,
    log:
        f"{LOGS}/fits/{{sweep}}/{{point}}/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(fits_cost),
    params:
        point=point_of,
        batch=seed_range,
        method=method_of,
        sampler=lambda wildcards: config["sampler"] if method_of(wildcards) == "paper" else None,
        code=lambda wildcards: library_hash(f"{method_of(wildcards)}_fits"),
    script:
        "../scripts/{params.method}_fits.py"


rule sweep_summary:
    input:
        fits=lambda wildcards: announced_fits(wildcards.sweep),
    output:
        table=f"{TABLES}/{{sweep}}.parquet",
        statistics=f"{TABLES}/{{sweep}}_statistics.parquet",
    log:
        f"{LOGS}/sweep_summary/{{sweep}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(summary_cost),
    params:
        model=config["model"],
        engine=config["engine"],
        seeds=lambda wildcards: plan_of(wildcards.sweep).sweep.seeds,
        sweeps=lambda wildcards: {wildcards.sweep: plan_of(wildcards.sweep).sweep.entry},
        columns=lambda wildcards: plan_of(wildcards.sweep).sweep.columns,
        code=library_hash("sweep_summary"),
    script:
        "../scripts/sweep_summary.py"


rule plot_grid:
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
        plot=config["plot"],
        axes=lambda wildcards: sweeps.axes(plan_of(wildcards.sweep).sweep),
        show=lambda wildcards: plan_of(wildcards.sweep).sweep.entry.get("show"),
        code=library_hash("plot_grid"),
    script:
        "../scripts/plot_grid.py"


rule plot_calibration:
    input:
        statistics=f"{TABLES}/calibration_statistics.parquet",
    output:
        pdf=f"{RESULTS}/figures/calibration.pdf",
        png=report(
            f"{RESULTS}/figures/calibration.png",
            caption="../report/calibration.rst",
            category="Figures",
            labels={"figure": "calibration"},
        ),
    log:
        f"{LOGS}/plot_calibration.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=config["plot"],
        code=library_hash("plot_calibration"),
    script:
        "../scripts/plot_calibration.py"
