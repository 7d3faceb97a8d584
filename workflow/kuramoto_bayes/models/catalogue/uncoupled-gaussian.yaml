name: uncoupled-gaussian
about: No coupling, and Gaussian frequencies
source: Kuramoto 1984, Chemical Oscillations, Waves, and Turbulence, with K = 0
field: 0
frequencies: gaussian
parameters:
  sd: [0, 10*rate] # of the frequencies
example: {sd: 0.06}
