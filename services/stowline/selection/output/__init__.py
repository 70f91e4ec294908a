"""From the best solution to a plan."""
