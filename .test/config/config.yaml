# The smallest study that runs every rule of the paper: snakemake --directory .test --cores 2
name: tiny
seeds: 4
repeats: 2
batch_size: 2
oa: {sigma: [0.01], shown: [0.01]}
kuramoto: {N: [200], shown: [200]}
sampler: {steps: 4000, burn_in: 2000}
long_run: {duration: 600}
acf: {start: 200, largest_lag: 50}
plot: {dpi: 50}
