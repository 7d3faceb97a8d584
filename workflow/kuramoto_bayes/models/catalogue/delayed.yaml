name: delayed
about: The pull follows the mean field with an exponential delay
source: Lee, Ott and Antonsen 2009, arXiv:0903.1372
field: K*W
frequencies: lorentzian
equations:
  W: (Z - W)/tau
start:
  W: R0
parameters:
  K: [-20*rate, 20*rate]
  tau: {log: [interval, t_end - t_start]} # the mean delay
  gamma: [0, 10*rate]
example: {K: 0.08, tau: 10, gamma: 0.08}
