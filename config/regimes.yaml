# Where the method works: K/2γ from −1 to 4, against N and the length of the record.
# snakemake sweeps --cores all --configfile config/regimes.yaml
name: regimes
sampler:
  lambda_prior: [-1, 1] # the paper's [0, 1] rules out K > 2γ
sweeps:
  regimes:
    data: kuramoto
    gamma: 0.08 # so the threshold of synchronisation is at K = 0.16
    K: [-0.16, 0, 0.08, 0.16, 0.32, 0.64]
    N: [100, 1000, 10000]
    duration: [15, 50]
    estimator: [quadrature, finite-size] # the paper's, computed exactly, and ours
    compare: false
    seeds: 60
    show: [K_error, K_coverage]
