rule fits:
    input:
        data=DATASETS,
    output:
        fits=FITS,
    log:
        f"{LOGS}/fits/{{family}}/{{value}}/{{first}}-{{last}}.log",
    conda:
        ENVIRONMENT
    resources:
        **sampler_budget(lambda wildcards: len(seed_range(wildcards))),
    params:
        **job(f"{SETTINGS['engine']}_fits", "engine", "sampler", task=batch_task()),
    shell:
        RUN


checkpoint representative_seed:
    input:
        fits=lambda wildcards: sweep(FITS, wildcards.family, [wildcards.value]),
    output:
        choice=CHOICE,
    log:
        f"{LOGS}/representative_seed/{{family}}/{{value}}.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        **table_budget(SETTINGS["seeds"]),
    params:
        **job("representative_seed", "model"),
    shell:
        RUN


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
        **sampler_budget(lambda wildcards: 1),
    params:
        **job("example_fit", "model", "sampler", "histograms", task=batch_task()),
    shell:
        RUN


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
        **sampler_budget(lambda wildcards: SETTINGS["repeats"]),
    params:
        **job("repeated_fits", "model", "sampler", "repeats", task=batch_task()),
    shell:
        RUN
