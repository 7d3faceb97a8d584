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
        **budget(lambda wildcards: 2e-3 * batch_points(wildcards)),
    params:
        **job("calibration_fits", "model", task=batch_task("kuramoto")),
    shell:
        RUN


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
        **table_budget(4 * CALIBRATION_SEEDS * len(values("kuramoto"))),
    params:
        **job("calibration_summary", "model"),
    shell:
        RUN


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
        **job("plot_calibration", "plot"),
    shell:
        RUN
