"""The operators: each tries to better the incumbent, one iteration at a time."""
