# The single datasets of figures 1, 3, 6 and 7.


checkpoint representative_seed:
    input:
        fits=lambda wildcards: list(fit_files(wildcards.family, wildcards.value)),
    output:
        choice=CHOICE,
    log:
        f"{LOGS}/representative_seed/{{family}}/{{value}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **budget(costs.table(config["seeds"])),
    params:
        model=config["model"],
        code=library_hash("representative_seed"),
    script:
        "../scripts/representative_seed.py"


rule example_fit:
    input:
        data=shown_dataset,
    output:
        table=EXAMPLE,
    log:
        f"{LOGS}/example_fit/{{family}}/{{value}}/{{seed}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(sampler_cost(1)),
    params:
        model=config["model"],
        sampler=config["sampler"],
        histograms=config["histograms"],
        condition=condition_of(),
        batch=seed_range,
        code=library_hash("example_fit"),
    script:
        "../scripts/example_fit.py"


rule repeated_fits:
    input:
        data=shown_dataset,
    output:
        table=REPEATS,
    log:
        f"{LOGS}/repeated_fits/{{family}}/{{value}}/{{seed}}.log",
    conda:
        ENVIRONMENT
    resources:
        **budget(sampler_cost(config["repeats"])),
    params:
        model=config["model"],
        sampler=config["sampler"],
        repeats=config["repeats"],
        condition=condition_of(),
        batch=seed_range,
        code=library_hash("repeated_fits"),
    script:
        "../scripts/repeated_fits.py"
