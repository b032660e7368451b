"""One module for each solver. worker.py imports it in that solver's own environment."""
