name: stored
seeds: 2
repeats: 2
batch_size: 2
engine: emc
model: {K: 0.05, gamma: 0.08, points: 51, duration: 50}
oa: {sigma: [0.01], shown: [0.01], shown_seeds: null}
kuramoto: {N: [200], shown: [200], shown_seeds: null, integrator: splitting, rk4_step: 0.001}
sampler: {steps: 4000, burn_in: 2000, keep_every: 20}
long_run: {duration: 300, interval: 1}
acf: {start: 100, largest_lag: 40, shown_duration: 100}
histograms: {half_range: 3}
ridge: {slope: 0.33, K_half_range: 0.02, curves: 3}
plot: {dpi: 40, font_size: 8, bins: 20, colors: ["#0072b2", "#d55e00"]}
calibration: {seeds: 2, sweeps: []}
recordings: sheet.csv
sweeps:
  curves: {data: oa, sigma: 0.01, estimator: [emc, quadrature, white], compare: false}
  cultures: {data: traces, cells: 30, days: 6, seeds: 1}
  experiments: {data: kuramoto, N: 1000, estimator: groups, replicates: 2, seeds: 1}
