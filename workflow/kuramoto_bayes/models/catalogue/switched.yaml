name: switched
about: The coupling steps from K to K_after, over about a fiftieth of the record
source: Petkoski and Stefanovska 2012, arXiv:1107.3867, treat parameters that change
field: (K + (K_after - K)*(1 + tanh(100*(t - t_switch)/(t_end - t_start)))/2)*Z
frequencies: lorentzian
parameters:
  K: [-20*rate, 20*rate]
  K_after: [-20*rate, 20*rate]
  t_switch: [t_start, t_end]
  gamma: [0, 10*rate]
example: {K: 0.25, K_after: 0.05, t_switch: 25, gamma: 0.05}
