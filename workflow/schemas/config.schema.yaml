$schema: https://json-schema.org/draft/2020-12/schema
description: The configuration of a run. Rules that span several keys are in configuration.py.
type: object
additionalProperties: false
$defs:
  # In a sweep each setting may also be a list of such values: configuration.py allows for that.
  settings: &settings
    # It also adds the noise models, and the parameters of the models that the sweeps name.
    data: &word { type: string, minLength: 1 }
    estimator: *word
    noise_model: &noise { type: string }
    replicas: &replicas { type: integer, minimum: 3, maximum: 1000 }
    compare: { type: boolean }
    phase: { type: boolean }
    replicates: { type: integer, minimum: 1, maximum: 1000 }
    variation: { type: number, minimum: 0 }
    difference: { type: number }
    amplitude_ratio: { type: number, minimum: 0 }
    period_difference: { type: number }
    fit_K: { type: boolean }
    K: { type: number }
    gamma: &positive { type: number, exclusiveMinimum: 0 }
    sigma: &size { type: number, minimum: 0 }
    N: &oscillators { type: integer, minimum: 2, maximum: 100000000 }
    points: &points { type: integer, minimum: 6, maximum: 1000000 }
    duration: *positive
    start: *size
    times: { type: string, enum: [even, random] }
    R0: { type: number, minimum: 0, maximum: 1 }
    alpha: { type: number, minimum: -3.1416, maximum: 3.1416, description: "in radians, from −π to π" }
    frequencies: { type: string, enum: [lorentzian, gaussian, two-peaked] }
    cells: *oscillators
    days: *positive
    days_before: *size
    interval: *positive
    period: *positive
    D: *size
    spread: *size
    noise: { type: number, minimum: 0, description: a share of the amplitude. Noise models go under estimator }
    drive: *size
    drive_period: *positive
    amplitude_noise: *size
    shear: { type: number }
    noise_memory: *size
    bursts: *size
    smoothing: *size
    masking: *size
    waveform: { type: string, enum: [uneven, spiky] }
    fading: *size
    bleaching: *size
    ragged: { type: boolean }
    accident: { type: string, enum: [none, dark frame, bright frame, spikes, zeros, bump] }
properties:
  name: &name
    type: string
    pattern: '^\w[\w.+-]{0,79}$(?!\n)'
    description: a folder name of letters, digits and . _ + - only
  seeds: &count { type: integer, minimum: 1 }
  repeats: *count
  batch_size: *count
  engine: { type: string, enum: [emc, quadrature] }
  model:
    type: object
    additionalProperties: false
    properties:
      K: { type: number }
      gamma: *positive
      points: { type: integer, minimum: 6 }
      duration: *positive
  oa:
    type: object
    additionalProperties: false
    properties:
      sigma: &levels { type: array, items: *positive, minItems: 1, uniqueItems: true }
      shown: *levels
      shown_seeds: &pins { type: [array, "null"], items: *count }
  kuramoto:
    type: object
    additionalProperties: false
    properties:
      N: &sizes
        type: array
        items: { type: integer, minimum: 2 }
        minItems: 1
        uniqueItems: true
      shown: *sizes
      shown_seeds: *pins
      integrator: { type: string, enum: [splitting, rk4] }
      rk4_step: *positive
  sampler:
    type: object
    additionalProperties: false
    properties:
      replicas: *replicas
      largest_b: { type: number, exclusiveMinimum: 0, maximum: 1.0e+20 }
      ratio: { type: number, exclusiveMinimum: 1 }
      gamma_prior: { type: array, items: { type: number, minimum: 0 }, minItems: 2, maxItems: 2 }
      lambda_prior: { type: array, items: { type: number }, minItems: 2, maxItems: 2 }
      steps: *count
      burn_in: { type: integer, minimum: 0 }
      target_acceptance: { type: number, exclusiveMinimum: 0, exclusiveMaximum: 1 }
      acceptance_tolerance: { type: number, minimum: 0, exclusiveMaximum: 1 }
      exchange_every: *count
      adapt_every: *count
      keep_every: *count
      first_width: *positive
      stale_errors: { type: boolean }
      every_point: { type: boolean }
  long_run:
    type: object
    additionalProperties: false
    properties:
      duration: *positive
      interval: *positive
  acf:
    type: object
    additionalProperties: false
    properties:
      start: { type: number, minimum: 0 }
      largest_lag: *positive
      shown_duration: *positive
  histograms:
    type: object
    additionalProperties: false
    properties:
      half_range: { type: number, minimum: 1 }
  ridge:
    type: object
    additionalProperties: false
    properties:
      slope: { type: [number, "null"] }
      K_half_range: *positive
      curves: { type: integer, minimum: 2, maximum: 20 }
  plot:
    type: object
    additionalProperties: false
    properties:
      dpi: { type: integer, minimum: 30, maximum: 1200 }
      font_size: { type: number, minimum: 4, maximum: 16 }
      bins: { type: integer, minimum: 5, maximum: 1000 }
      colors:
        type: array
        minItems: 1
        items:
          type: string
          pattern: "^#[0-9a-fA-F]{6}$"
          description: a colour in quotes, such as "#0072b2"
  calibration:
    type: object
    additionalProperties: false
    properties:
      seeds: *count
      sweeps: { type: [array, "null"], items: { type: string } }
  model_selection:
    type: object
    additionalProperties: false
    properties:
      models: &models { type: [array, "null"], items: *word, minItems: 1, uniqueItems: true }
      N: { type: array, items: *oscillators, minItems: 1, uniqueItems: true }
      noise_model: { type: array, items: *noise, minItems: 1, uniqueItems: true }
      seeds: *count
      sigma: *size
      points: *points
      duration: *positive
      phase: { type: boolean }
  recordings: { type: string, minLength: 1 }
  known_answers:
    type: object
    additionalProperties: false
    properties:
      base_url: { type: string, pattern: "^(https?|file)://", description: "an address that starts with https://, http:// or file://" }
      manifest: { type: string, minLength: 1 }
  sweeps:
    type: object
    propertyNames: *name
    additionalProperties:
      type: object
      additionalProperties: false
      properties:
        <<: *settings
        seeds: *count
        models: *models
        pilot: *word
        pilot_part: *word
        show:
          type: array
          minItems: 1
          items:
            type: string
            pattern: ^((K|gamma|D|spread|alpha)_(bias|error|width|coverage)|(damping_)?difference_(bias|error|width|coverage|nonzero|found)|(synchrony|dispersal|amplitude|period|period_spread|rhythmic|K)_change_(size|width|nonzero|found)|sigma_(bias|error)|chosen|misled|coupled|evidence|lag|lag_determined|reliable|reliable_K_coverage)$
            description: a column of the statistics, such as K_error, gamma_coverage or coupled
        conditions:
          type: object
          additionalProperties: { type: object, additionalProperties: false, properties: *settings }
