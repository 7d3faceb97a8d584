name: uncoupled
about: No coupling, and Lorentzian frequencies
source: Ott and Antonsen 2008, Chaos 18, 037113, with K = 0
field: 0
frequencies: lorentzian
parameters:
  gamma: [0, 10*rate] # the half-width of the frequencies
example: {gamma: 0.05}
