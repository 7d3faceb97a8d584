name: triadic
about: Oscillators also interact in threes
source: Skardal and Arenas 2020, Commun. Phys. 3, 218
field: K*Z + K3*Z2*conj(Z)
frequencies: lorentzian
parameters:
  K: [-20*rate, 20*rate]
  K3: [-10*rate, 10*rate]
  gamma: [0, 10*rate]
example: {K: 0.02, K3: 0.16, gamma: 0.05}
