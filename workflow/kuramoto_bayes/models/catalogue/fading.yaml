name: fading
about: The coupling decays from K at the start
source: Petkoski and Stefanovska 2012, arXiv:1107.3867, treat parameters that change
field: K*exp(-decay*(t - t_start))*Z
frequencies: lorentzian
parameters:
  K: [-20*rate, 20*rate]
  decay: [0, 5*rate]
  gamma: [0, 10*rate]
example: {K: 0.4, decay: 0.05, gamma: 0.05}
