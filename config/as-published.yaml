# The exchange step of the published program, which widens the posteriors.
# See docs/published-widths.md.
name: as-published
sampler:
  stale_errors: true
