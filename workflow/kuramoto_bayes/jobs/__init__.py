"""What the workflow needs: its config, its batches and their costs, and downloads."""
