# Its reduced equation is dR/dt = -(gamma + D) R + K R (1 - R**4) / 2.
name: hannay
about: Noisy clocks, reduced by the m-squared closure
source: Hannay et al. 2019, J. Biol. Rhythms 34, 658
field: K*Z
frequencies: lorentzian
diffusion: D
closure: m2
parameters:
  K: [-20*rate, 20*rate]
  D: [0, 10*rate]
  gamma: [0, 10*rate]
example: {K: 0.15, D: 0.045, gamma: 0.001}
