FIGURES = {
    1: ("plot_posteriors", {"examples": f"{TABLES}/oa_examples.parquet"}),
    2: ("plot_sweep", {"statistics": f"{TABLES}/oa_statistics.parquet"}),
    3: ("plot_posteriors", {"examples": f"{TABLES}/kuramoto_examples.parquet"}),
    4: ("plot_sweep", {"statistics": f"{TABLES}/kuramoto_statistics.parquet"}),
    5: (
        "plot_long_runs",
        {"acf": f"{TABLES}/acf.parquet", "last_stretch": f"{TABLES}/long_runs.parquet"},
    ),
    6: ("plot_convergence", {"traces": f"{WORK}/convergence/oa.parquet"}),
    7: ("plot_convergence", {"traces": f"{WORK}/convergence/kuramoto.parquet"}),
    8: ("plot_ridge", {"curves": f"{TABLES}/ridge.parquet"}),
}
REFERENCE = {
    number: ROOT.joinpath("results", "reference", "tables", f"{family}_statistics.parquet")
    for number, family in (("2", "oa"), ("4", "kuramoto"))
}


for number, (drawing, tables) in FIGURES.items():

    rule:
        name:
            f"plot_fig{number}"
        input:
            **tables,
        output:
            pdf=f"{RESULTS}/figures/fig{number}.pdf",
            png=report(
                f"{RESULTS}/figures/fig{number}.png",
                caption=f"../report/fig{number}.rst",
                category="Figures",
                labels={"figure": str(number)},
            ),
        log:
            f"{LOGS}/plot_fig{number}.log",
        conda:
            ENVIRONMENT
        resources:
            **budget(),
        params:
            plot=config["plot"],
            drawing=drawing,
            code=library_hash(drawing),
        script:
            "../scripts/{params.drawing}.py"


rule redraw_sweep:
    input:
        statistics=lambda wildcards: REFERENCE[wildcards.number],
    output:
        pdf=f"{RESULTS}/redrawn/fig{{number}}.pdf",
        png=f"{RESULTS}/redrawn/fig{{number}}.png",
    log:
        f"{LOGS}/redraw_sweep/{{number}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=config["plot"],
        code=library_hash("plot_sweep"),
    script:
        "../scripts/plot_sweep.py"
