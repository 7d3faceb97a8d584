name: bimodal
about: Two equal peaks of frequencies, at plus and minus omega0
source: Martens et al. 2009, arXiv:0809.2129
field: K*Z
frequencies: lorentzian
groups:
  fast: {centre: omega0}
  slow: {centre: -omega0}
parameters:
  K: [-20*rate, 20*rate]
  omega0: [0, 10*rate]
  gamma: [0, 10*rate]
example: {K: 0.3, omega0: 0.15, gamma: 0.05}
