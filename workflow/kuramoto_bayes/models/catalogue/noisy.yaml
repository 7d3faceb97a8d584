name: noisy
about: The phases also diffuse. Reduced to two circular cumulants
source: Goldobin et al. 2018, arXiv:1808.07833
field: K*Z
frequencies: lorentzian
diffusion: D
parameters:
  K: [-20*rate, 20*rate]
  D: [0, 10*rate]
  gamma: [0, 10*rate]
example: {K: 0.15, D: 0.02, gamma: 0.03}
