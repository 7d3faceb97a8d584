name: kuramoto
about: Each oscillator is pulled toward the mean phase
source: Ott and Antonsen 2008, Chaos 18, 037113
field: K*Z
frequencies: lorentzian
parameters:
  K: [-20*rate, 20*rate]
  gamma: [0, 10*rate] # the half-width of the frequencies
example: {K: 0.15, gamma: 0.05}
