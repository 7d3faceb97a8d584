name: two-populations
about: Two groups with a lag, coupled by K within each and by K_between across
source: Abrams et al. 2008, Phys. Rev. Lett. 101, 084103
frequencies: lorentzian
groups:
  a: {field: exp(-1j*alpha)*(K*Z_a + K_between*Z_b)}
  b: {field: exp(-1j*alpha)*(K*Z_b + K_between*Z_a)}
start:
  Z_b: R0_b # that of a is R0. Groups that started alike would stay alike.
parameters:
  K: [-20*rate, 20*rate]
  K_between: [-20*rate, 20*rate]
  alpha: [0, pi/2] # R does not show its sign
  R0_b: [0, 1]
  gamma: [0, 10*rate]
with_phase:
  alpha: [-pi/2, pi/2]
example: {K: 0.6, K_between: 0.35, alpha: 1.35, R0_b: 0.5, gamma: 0.01}
