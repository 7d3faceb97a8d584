"""Replicates pooled into groups, and groups compared with a reference."""
