# The paper's eight figures, each as PDF and PNG.


rule plot_fig1:
    """Figure 1: fits and posteriors for Ott–Antonsen data at three noise levels."""
    input:
        examples=f"{TABLES}/oa_examples.parquet",
    output:
        pdf=f"{RESULTS}/figures/fig1.pdf",
        png=report(
            f"{RESULTS}/figures/fig1.png",
            caption="../report/fig1.rst",
            category="Figures",
            labels={"figure": "1"},
        ),
    log:
        f"{LOGS}/plot_fig1.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=config["plot"],
        code=library_hash("plot_posteriors"),
    script:
        "../scripts/plot_posteriors.py"


rule plot_fig2:
    """Figure 2: accuracy against the noise level σ."""
    input:
        statistics=f"{TABLES}/oa_statistics.parquet",
    output:
        pdf=f"{RESULTS}/figures/fig2.pdf",
        png=report(
            f"{RESULTS}/figures/fig2.png",
            caption="../report/fig2.rst",
            category="Figures",
            labels={"figure": "2"},
        ),
    log:
        f"{LOGS}/plot_fig2.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=LOOK,
        code=library_hash("plot_sweep"),
    script:
        "../scripts/plot_sweep.py"


rule plot_fig3:
    """Figure 3: fits and posteriors for Kuramoto populations of three sizes."""
    input:
        examples=f"{TABLES}/kuramoto_examples.parquet",
    output:
        pdf=f"{RESULTS}/figures/fig3.pdf",
        png=report(
            f"{RESULTS}/figures/fig3.png",
            caption="../report/fig3.rst",
            category="Figures",
            labels={"figure": "3"},
        ),
    log:
        f"{LOGS}/plot_fig3.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=config["plot"],
        code=library_hash("plot_posteriors"),
    script:
        "../scripts/plot_posteriors.py"


rule plot_fig4:
    """Figure 4: accuracy against the number of oscillators N."""
    input:
        statistics=f"{TABLES}/kuramoto_statistics.parquet",
    output:
        pdf=f"{RESULTS}/figures/fig4.pdf",
        png=report(
            f"{RESULTS}/figures/fig4.png",
            caption="../report/fig4.rst",
            category="Figures",
            labels={"figure": "4"},
        ),
    log:
        f"{LOGS}/plot_fig4.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=LOOK,
        code=library_hash("plot_sweep"),
    script:
        "../scripts/plot_sweep.py"


rule plot_fig5:
    """Figure 5: finite-size fluctuations and their autocorrelation."""
    input:
        acf=f"{TABLES}/acf.parquet",
        last_stretch=f"{TABLES}/long_runs.parquet",
    output:
        pdf=f"{RESULTS}/figures/fig5.pdf",
        png=report(
            f"{RESULTS}/figures/fig5.png",
            caption="../report/fig5.rst",
            category="Figures",
            labels={"figure": "5"},
        ),
    log:
        f"{LOGS}/plot_fig5.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=LOOK,
        code=library_hash("plot_long_runs"),
    script:
        "../scripts/plot_long_runs.py"


rule plot_fig6:
    """Figure 6: convergence of the sampler on Ott–Antonsen data."""
    input:
        traces=f"{WORK}/convergence/oa.parquet",
    output:
        pdf=f"{RESULTS}/figures/fig6.pdf",
        png=report(
            f"{RESULTS}/figures/fig6.png",
            caption="../report/fig6.rst",
            category="Figures",
            labels={"figure": "6"},
        ),
    log:
        f"{LOGS}/plot_fig6.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=LOOK,
        code=library_hash("plot_convergence"),
    script:
        "../scripts/plot_convergence.py"


rule plot_fig7:
    """Figure 7: convergence of the sampler on Kuramoto data."""
    input:
        traces=f"{WORK}/convergence/kuramoto.parquet",
    output:
        pdf=f"{RESULTS}/figures/fig7.pdf",
        png=report(
            f"{RESULTS}/figures/fig7.png",
            caption="../report/fig7.rst",
            category="Figures",
            labels={"figure": "7"},
        ),
    log:
        f"{LOGS}/plot_fig7.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=LOOK,
        code=library_hash("plot_convergence"),
    script:
        "../scripts/plot_convergence.py"


rule plot_fig8:
    """Figure 8: different K and γ that give nearly the same curve."""
    input:
        curves=f"{TABLES}/ridge.parquet",
    output:
        pdf=f"{RESULTS}/figures/fig8.pdf",
        png=report(
            f"{RESULTS}/figures/fig8.png",
            caption="../report/fig8.rst",
            category="Figures",
            labels={"figure": "8"},
        ),
    log:
        f"{LOGS}/plot_fig8.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(),
    params:
        plot=LOOK,
        code=library_hash("plot_ridge"),
    script:
        "../scripts/plot_ridge.py"


SNAPSHOT_STATISTICS = {
    "2": ROOT.joinpath("results", "reference", "tables", "oa_statistics.parquet"),
    "4": ROOT.joinpath("results", "reference", "tables", "kuramoto_statistics.parquet"),
}


rule redraw_sweep:
    """Draw figure 2 or 4 from the committed snapshot of a full run."""
    input:
        statistics=lambda wildcards: SNAPSHOT_STATISTICS[wildcards.number],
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
        plot=LOOK,
        code=library_hash("plot_sweep"),
    script:
        "../scripts/plot_sweep.py"
