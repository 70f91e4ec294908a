"""Exact geometry in whole ticks: cargo, the spaces that it goes into, blocks and balance."""
