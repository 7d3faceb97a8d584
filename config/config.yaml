# The study of Kato et al. Every key is described in README.md beside this file.
name: paper
seeds: 1000
repeats: 100
batch_size: 500
engine: emc

model:
  K: 0.05
  gamma: 0.08
  points: 101 # M
  duration: 50 # T

oa:
  sigma: [0.31622776601683794, 0.1, 0.03162277660168379, 0.01, 0.0031622776601683794, 0.001]
  shown: [0.1, 0.01, 0.001]
  shown_seeds: null

kuramoto:
  N: [10, 100, 1000, 10000, 100000]
  shown: [100, 1000, 100000]
  shown_seeds: null
  integrator: splitting
  rk4_step: 0.001

sampler:
  replicas: 50 # L
  largest_b: 1500000 # Q
  ratio: 1.5 # eta
  gamma_prior: [0, 1]
  lambda_prior: [0, 1]
  steps: 100000 # S
  burn_in: 50000 # B
  target_acceptance: 0.6
  acceptance_tolerance: 0.05
  exchange_every: 2 # n_theta
  adapt_every: 200
  keep_every: 10
  first_width: 0.01
  stale_errors: false
  every_point: false

long_run:
  duration: 10000
  interval: 0.5

acf:
  start: 5000
  largest_lag: 100
  shown_duration: 200

histograms:
  half_range: 3

ridge:
  slope: 0.33
  K_half_range: 0.02
  curves: 5

plot:
  dpi: 200
  font_size: 8
  bins: 200
  colors: ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"]

calibration:
  seeds: 500
  sweeps: null

model_selection:
  models: null
  N: [200, 3000, 30000]
  noise_model: [auto, white]
  seeds: 20
  sigma: 0.005
  points: 121
  duration: 60
  phase: false

sweeps: {}

recordings: config/recordings.tsv

known_answers:
  base_url: https://raw.githubusercontent.com
  manifest: config/known_answers.yaml
