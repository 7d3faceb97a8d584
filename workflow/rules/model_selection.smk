# Which model the evidence chooses for the data of which. The fits are those of a sweep.


rule selection_summary:
    """Count which model is chosen for which, and draw that."""
    input:
        fits=f"{TABLES}/model_selection.parquet",
    output:
        table=f"{TABLES}/model_selection.csv",
        pdf=f"{RESULTS}/figures/model_selection.pdf",
        png=report(
            f"{RESULTS}/figures/model_selection.png",
            caption="../report/model_selection.rst",
            category="Figures",
            labels={"figure": "model selection"},
        ),
    log:
        f"{LOGS}/selection_summary.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=LOOK,
        code=library_hash("selection_summary"),
    script:
        "../scripts/selection_summary.py"
