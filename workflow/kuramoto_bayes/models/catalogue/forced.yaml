name: forced
about: A common drive, whose frequency is Omega above the oscillators' mean
source: Childs and Strogatz 2008, arXiv:0807.4717
field: K*Z + F*exp(1j*(Omega*(t - t_start) + chi))
frequencies: lorentzian
parameters:
  K: [-20*rate, 20*rate]
  F: [0, 10*rate]
  Omega: [0, 10*rate] # R does not show its sign
  chi: [-pi, pi] # the drive's phase at the start, from the mean phase
  gamma: [0, 10*rate]
with_phase:
  Omega: [-10*rate, 10*rate]
example: {K: 0.12, F: 0.08, Omega: 0.2, chi: 0, gamma: 0.05}
