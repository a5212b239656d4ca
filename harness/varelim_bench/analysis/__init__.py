"""From samples to figures: cells, speedups with their intervals, and the paper's claims judged."""
