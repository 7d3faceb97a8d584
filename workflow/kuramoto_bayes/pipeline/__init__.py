"""Config, provenance, stored results and resource estimates."""
