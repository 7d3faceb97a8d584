name: gaussian
about: The Kuramoto model with Gaussian frequencies
source: Kuramoto 1984, Chemical Oscillations, Waves, and Turbulence
field: K*Z
frequencies: gaussian
parameters:
  K: [-20*rate, 20*rate]
  sd: [0, 10*rate] # of the frequencies
example: {K: 0.15, sd: 0.08}
