"""Column generation over patterns, and the covering program that it solves."""
