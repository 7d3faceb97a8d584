name: sakaguchi
about: The pull has a phase lag. R alone shows only K cos(alpha)
source: Sakaguchi and Kuramoto 1986, Prog. Theor. Phys. 76, 576
field: K*exp(-1j*alpha)*Z
frequencies: lorentzian
parameters:
  K: [-20*rate, 20*rate]
  alpha: 0 # without the mean phase, so that K stands for K cos(alpha)
  gamma: [0, 10*rate]
with_phase:
  alpha: [-pi/2, pi/2]
example: {K: 0.2, alpha: 0.7, gamma: 0.05}
