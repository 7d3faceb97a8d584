# What the rules' scripts import. Snakemake itself stays outside, and so do the tests and linters.
name: kuramoto-bayes
channels:
  - conda-forge
dependencies:
  - python=3.12
  - jinja2=3.1
  - matplotlib-base=3.11
  - numba=0.68
  - numpy=2.4
  - pandas=3.0
  - pyarrow=25.0
  - python-calamine=0.6
  - pyyaml=6.0
  - scipy=1.17
  - tqdm=4.70
