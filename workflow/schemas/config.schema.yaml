$schema: https://json-schema.org/draft/2020-12/schema
description: The configuration of a run. Rules that span several keys are in configuration.py.
# A `title` says what a key means. tests/write_key_tables.py copies it into the manual, where a link
# is relative to the page that shows it. A `description` completes the error message "… must be".
type: object
additionalProperties: false
$defs:
  word: &word { type: string, minLength: 1 }
  name: &name
    type: string
    pattern: '^\w[\w.+-]{0,79}$(?!\n)'
    description: a folder name of letters, digits and . _ + - only
  positive: &positive { type: number, exclusiveMinimum: 0 }
  size: &size { type: number, minimum: 0 }
  count: &count { type: integer, minimum: 1 }
  replicas: &replicas { type: integer, minimum: 3, maximum: 1000 }
  oscillators: &oscillators { type: integer, minimum: 2, maximum: 100000000 }
  points: &points { type: integer, minimum: 6, maximum: 1000000 }
  levels: &levels { type: array, items: *positive, minItems: 1, uniqueItems: true }
  sizes: &sizes { type: array, items: { type: integer, minimum: 2 }, minItems: 1, uniqueItems: true }
  models: &models { type: [array, "null"], items: *word, minItems: 1, uniqueItems: true }
  # In a sweep each setting may also be a list of such values: configuration.py allows for that.
  settings: &settings
    # It also adds the noise models, and the parameters of the models that the sweeps name.
    data:
      <<: *word
      title: "What is simulated: `oa`, `kuramoto`, `traces`, `signal` or [a model](#models)."
    estimator: { <<: *word, title: How it is fitted. }
    noise_model: &noise { type: string, title: "The noise with which [a model](#models) is fitted." }
    replicas:
      <<: *replicas
      title: The number of replicas between the ends of the paper's ladder.
    compare:
      type: boolean
      title: Whether a noise model's fit of R gets a Bayes factor.
    phase: { type: boolean, title: Whether a fit of R is also given the mean phase. }
    replicates:
      { type: integer, minimum: 1, maximum: 1000, title: The number of replicates in each group. }
    variation: { <<: *size, title: "The SD of a replicate's own K, as a share of the mean." }
    difference: { type: number, title: What the treatment adds to K. }
    amplitude_ratio: { <<: *size, title: "For `paired`, what it multiplies the amplitude by." }
    period_difference: { type: number, title: "For `paired`, what it adds to the period." }
    fit_K: { type: boolean, title: "For `paired`, whether K is fitted too, which takes longer." }
    K: { type: number, title: The coupling. }
    gamma: { <<: *positive, title: The median absolute deviation of the frequencies. }
    sigma: { <<: *size, title: The standard deviation (SD) of the white noise. }
    N: { <<: *oscillators, title: The number of oscillators. }
    points: { <<: *points, title: The number of times. }
    duration: { <<: *positive, title: The length of the record. }
    start: { <<: *size, title: The first of the times. }
    times: { type: string, enum: [even, random], title: Their spacing. }
    R0: { type: number, minimum: 0, maximum: 1, title: R when the simulation starts. }
    alpha:
      type: number
      minimum: -3.1416
      maximum: 3.1416
      description: in radians, from −π to π
      title: The phase lag, in radians.
    frequencies:
      type: string
      enum: [lorentzian, gaussian, two-peaked]
      title: The distribution of frequencies.
    cells: { <<: *oscillators, title: The number of cells. }
    days: { <<: *positive, title: The length of the recording. }
    days_before: { <<: *size, title: The days simulated before the first frame. }
    interval: { <<: *positive, title: The time between frames. }
    period: { <<: *positive, title: The period of the rhythm. }
    D: { <<: *size, title: The phase diffusion. }
    spread:
      <<: *size
      title: The frequencies' median absolute deviation. Or give `gamma`, its sum with `D`.
    noise:
      <<: *size
      description: a share of the amplitude. Noise models go under estimator
      title: The noise of a frame, as a share of the first amplitude.
    noise_memory: { <<: *size, title: Its correlation time. }
    bursts: { <<: *size, title: The reporter's bursts per hour. 0 gives Gaussian noise. }
    smoothing: { <<: *size, title: The length of a moving average over the traces. }
    drive: { <<: *size, title: The strength of a common drive. }
    drive_period: { <<: *positive, title: "Its period, which the fit is told." }
    masking:
      <<: *size
      title: Extra brightness during half of that period, as a share of the amplitude.
    amplitude_noise:
      <<: *size
      title: The SD of a cell's log amplitude, whose correlation time is a day.
    shear: { type: number, title: The change in frequency per unit of log amplitude. }
    waveform: { type: string, enum: [uneven, spiky], title: The shape of a cycle. }
    fading: { <<: *size, title: The daily loss of amplitude. }
    bleaching: { <<: *size, title: The daily loss of all light. }
    ragged: { type: boolean, title: "Whether tracks start and end at random, and have gaps." }
    accident:
      type: string
      enum: [none, dark frame, bright frame, spikes, zeros, bump]
      title: An [artefact](cells.md#artefacts).
properties:
  name: { <<: *name, title: "The results go to `results/<name>/`. The name `reference` is reserved." }
  seeds:
    <<: *count
    title: The number of datasets for each noise level or population size. Their seeds count from 1.
  repeats: { <<: *count, title: How often the sampler is run on each dataset of figures 6 and 7. }
  batch_size:
    <<: *count
    title: The number of seeds in one job. It changes no result. Lower it to keep more cores busy.
  engine:
    type: string
    enum: [emc, quadrature]
    title: >-
      How the posteriors of figures 2 and 4 are computed: `emc` samples them, and `quadrature`
      integrates them exactly. The other figures always use the sampler.
  model:
    type: object
    additionalProperties: false
    properties:
      K: { type: number, title: The true coupling. }
      gamma: { <<: *positive, title: The half-width γ of the Lorentzian frequencies. }
      points: { type: integer, minimum: 6, title: The number M of evenly spaced times. }
      duration: { <<: *positive, title: "The last time, T. The first is 0." }
  oa:
    type: object
    additionalProperties: false
    properties:
      sigma: { <<: *levels, title: The list of standard deviations (SDs) of the white noise. }
      shown:
        <<: *levels
        title: &shown Which of those conditions appear in figures 1, 3, 5, 6 and 7.
      shown_seeds: &pins
        type: [array, "null"]
        items: *count
        title: >-
          The seed to show for each. With `null`, all are fitted, and the one whose errors are
          closest to the mean errors is shown.
  kuramoto:
    type: object
    additionalProperties: false
    properties:
      N: { <<: *sizes, title: The list of population sizes. }
      shown: { <<: *sizes, title: *shown }
      shown_seeds: *pins
      integrator:
        type: string
        enum: [splitting, rk4]
        title: >-
          `splitting`, or the paper's Runge–Kutta method `rk4`, which is
          [far slower](../docs/performance.md).
      rk4_step: { <<: *positive, title: The time step of `rk4`. }
  sampler:
    type: object
    additionalProperties: false
    properties:
      replicas:
        <<: *replicas
        title: &ladder >-
          The paper's L, Q and η. The L replicas have the noise precisions b = 0, Qη^(2−L), …, Q/η, Q.
      largest_b: { type: number, exclusiveMinimum: 0, maximum: 1.0e+20, title: *ladder }
      ratio: { type: number, exclusiveMinimum: 1, title: *ladder }
      gamma_prior:
        type: array
        items: { type: number, minimum: 0 }
        minItems: 2
        maxItems: 2
        title: The bounds of the uniform prior on γ.
      lambda_prior:
        type: array
        items: { type: number }
        minItems: 2
        maxItems: 2
        title: The same for λ = γ − K/2. To allow K > 2γ, make the lower bound negative.
      steps: { <<: *count, title: "The total number of steps, S." }
      burn_in: { type: integer, minimum: 0, title: "How many of them are discarded at the start, B." }
      target_acceptance:
        type: number
        exclusiveMinimum: 0
        exclusiveMaximum: 1
        title: &acceptance >-
          During the burn-in, a step width is adapted if its acceptance rate misses the target by
          more than the tolerance.
      acceptance_tolerance: { type: number, minimum: 0, exclusiveMaximum: 1, title: *acceptance }
      exchange_every: { <<: *count, title: The number of steps between exchanges of replicas. }
      adapt_every: { <<: *count, title: The number of steps between adaptations. }
      keep_every: { <<: *count, title: The number of steps between the samples that are kept. }
      first_width:
        <<: *positive
        title: The initial step width. For a replica with Mb/Q > 1, it is divided by that ratio.
      stale_errors:
        type: boolean
        title: Whether to use the [exchange step of the published program](../docs/published-widths.md).
      every_point:
        type: boolean
        title: >-
          Whether to sum the error over every point instead of
          [a few nodes](../docs/methods.md#evaluating-the-error-quickly). That is slower, and gives
          the same result within Monte Carlo error.
  long_run:
    type: object
    additionalProperties: false
    properties:
      duration: { <<: *positive, title: The length of the simulations in figure 5. }
      interval: { <<: *positive, title: The time between their points. }
  acf:
    type: object
    additionalProperties: false
    properties:
      start: { <<: *size, title: The first time that the autocorrelation in figure 5b uses. }
      largest_lag: { <<: *positive, title: Its largest lag. }
      shown_duration:
        <<: *positive
        title: Figure 5a shows this much time, at the end of the simulation.
  histograms:
    type: object
    additionalProperties: false
    properties:
      half_range:
        type: number
        minimum: 1
        title: >-
          Figures 1 and 3 show, and fit their lines to, only the samples within this many SDs of the
          mode.
  ridge:
    type: object
    additionalProperties: false
    properties:
      slope:
        type: [number, "null"]
        title: >-
          The slope in the plane of K and γ along which figure 8 moves. `null` takes that of the
          paper's Appendix C.
      K_half_range: { <<: *positive, title: How far it moves to either side of the true K. }
      curves: { type: integer, minimum: 2, maximum: 20, title: The number of its curves. }
  plot:
    type: object
    additionalProperties: false
    properties:
      dpi: { type: integer, minimum: 30, maximum: 1200, title: The resolution of the PNG files. }
      font_size: { type: number, minimum: 4, maximum: 16, title: The size of the type in points. }
      bins: { type: integer, minimum: 5, maximum: 1000, title: The number of bins in a histogram. }
      colors:
        type: array
        minItems: 1
        items:
          type: string
          pattern: "^#[0-9a-fA-F]{6}$"
          description: a colour in quotes, such as "#0072b2"
        title: A list of colours, each in quotes, such as `"#0072b2"`.
  calibration:
    type: object
    additionalProperties: false
    properties:
      seeds: { <<: *count, title: The most seeds that `snakemake calibration` fits for a condition. }
      sweeps:
        type: [array, "null"]
        items: { type: string }
        title: >-
          The [calibrations](../docs/error-bars.md) that it runs besides the one on the paper's
          datasets, or `null` for all.
  model_selection:
    type: object
    additionalProperties: false
    properties:
      models:
        <<: *models
        title: >-
          The models or files of [that study](../docs/model-selection.md), or `null` for the
          catalogue.
      N:
        type: array
        items: *oscillators
        minItems: 1
        uniqueItems: true
        title: &selection Its settings, as [keys of a sweep](../docs/sweeps.md#the-keys).
      noise_model: { type: array, items: *noise, minItems: 1, uniqueItems: true, title: *selection }
      seeds: { <<: *count, title: *selection }
      sigma: { <<: *size, title: *selection }
      points: { <<: *points, title: *selection }
      duration: { <<: *positive, title: *selection }
      phase: { type: boolean, title: *selection }
  recordings: { <<: *word, title: "The path of the [sample sheet](../docs/input-files.md#the-sample-sheet)." }
  known_answers:
    type: object
    additionalProperties: false
    properties:
      base_url:
        type: string
        pattern: "^(https?|file)://"
        description: an address that starts with https://, http:// or file://
        title: >-
          The [public recordings](../docs/real-recordings.md) are fetched from
          `BASE/OWNER/REPOSITORY/COMMIT/PATH`. If you cannot reach GitHub, name a mirror, or a
          folder as `file:///…`.
      manifest: { <<: *word, title: The path of the list of those recordings. }
  sweeps:
    type: object
    title: Your own [sweeps](../docs/sweeps.md), each under its name.
    propertyNames: *name
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        <<: *settings
        seeds: { <<: *count, title: The number of datasets at each point. }
        models: { <<: *models, title: "The models that `compare` ranks, by default the catalogue." }
        pilot: { <<: *word, title: "The folder of [a fit to imitate](#a-pilot)." }
        pilot_part: { <<: *word, title: "Its stretch or signal, by default the first." }
        show:
          type: array
          minItems: 1
          items:
            type: string
            pattern: ^((K|gamma|D|spread|alpha)_(bias|error|width|coverage)|(damping_)?difference_(bias|error|width|coverage|nonzero|found)|(synchrony|dispersal|amplitude|period|period_spread|rhythmic|K)_change_(size|width|nonzero|found)|sigma_(bias|error)|chosen|misled|coupled|evidence|lag|lag_determined|reliable|reliable_K_coverage)$
            description: a column of the statistics, such as K_error, gamma_coverage or coupled
          title: The [statistics](#the-results) to draw, by default the main ones.
        conditions:
          type: object
          additionalProperties: { type: object, additionalProperties: false, properties: *settings }
          title: Named sets of settings that override the sweep's own.
