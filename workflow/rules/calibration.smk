rule calibration_fits:
    input:
        data=calibration_dataset,
    output:
        fits=CALIBRATION,
    log:
        f"{LOGS}/calibration_fits/{{value}}/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(lambda wildcards: costs.Cost(2e-3 * batch_points(wildcards))),
    params:
        model=config["model"],
        condition=condition_of("kuramoto"),
        batch=seed_range,
        code=library_hash("calibration_fits"),
    script:
        "../scripts/calibration_fits.py"


rule calibration_summary:
    input:
        fits=sweep(CALIBRATION, "kuramoto", values("kuramoto"), CALIBRATION_SEEDS),
    output:
        table=f"{TABLES}/calibration.parquet",
        statistics=f"{TABLES}/calibration_statistics.parquet",
    log:
        f"{LOGS}/calibration_summary.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(costs.table(4 * CALIBRATION_SEEDS * len(values("kuramoto")))),
    params:
        model=config["model"],
        code=library_hash("calibration_summary"),
    script:
        "../scripts/calibration_summary.py"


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
