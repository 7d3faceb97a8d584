# How many cells, for how long? Times are in hours, and rates per hour.
# snakemake sweeps --cores all --configfile config/planning.yaml
name: planning
sweeps:
  planning:
    # To take these from a fitted recording, replace them with a line such as pilot: results/fit/mine
    K: 0.02
    spread: 0.01
    D: 0.002
    period: 24
    # And these with what your experiment is like.
    interval: 1 # between frames
    R0: 1 # the synchrony at the start: 1 after a resetting pulse
    conditions:
      a trace for each cell:
        data: traces
        cells: [25, 50, 100, 200, 400]
        days: [4, 5, 7, 10]
        noise: 0.15 # of a frame, as a share of the rhythm's amplitude
      the signal of a whole dish:
        data: signal
        cells: [400, 4000]
        days: [7, 10]
        noise: 0.01
    seeds: 30
    show: [coupled, K_width]
