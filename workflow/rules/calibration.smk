# How often the intervals of each noise model hold the truth, on the paper's Kuramoto datasets.


use rule order_fits as calibration_fits with:
    input:
        data=lambda wildcards: dataset_file(
            "kuramoto", point_of(wildcards).condition.settings["N"], int(wildcards.first)
        ),
    output:
        fits=f"{WORK}/fits/calibration/{{point}}/{{first}}-{{last}}.parquet",
    log:
        f"{LOGS}/calibration_fits/{{point}}/{{first}}-{{last}}.log",
    benchmark:
        f"{BENCHMARKS}/calibration_fits/{{point}}/{{first}}-{{last}}.tsv"


rule calibration_summary:
    """Gather the calibration's fits, and the coverage of their intervals for each N and noise model."""
    input:
        fits=lambda wildcards: fit_files("calibration"),
    output:
        table=f"{TABLES}/calibration.parquet",
        statistics=f"{TABLES}/calibration_statistics.parquet",
    log:
        f"{LOGS}/calibration_summary.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(costs.table(PLANS["calibration"].sweep.fits)),
    params:
        model=config["model"],
        engine=config["engine"],
        seeds=PLANS["calibration"].sweep.seeds,
        sweeps={"calibration": PLANS["calibration"].sweep.entry},
        code=library_hash("calibration_summary"),
    script:
        "../scripts/calibration_summary.py"


rule plot_calibration:
    """Draw the coverage of each noise model against the level of its intervals."""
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
        plot=LOOK,
        code=library_hash("plot_calibration"),
    script:
        "../scripts/plot_calibration.py"
