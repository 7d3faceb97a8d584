# The representative seeds of the full study, for figures 1, 3, 5, 6 and 7 without a sweep.
name: pinned
oa:
  shown_seeds: [841, 832, 365]
kuramoto:
  shown_seeds: [840, 939, 849]
