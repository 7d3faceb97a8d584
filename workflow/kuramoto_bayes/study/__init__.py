"""The numerical study of Kato et al.: datasets, summaries and claims."""
