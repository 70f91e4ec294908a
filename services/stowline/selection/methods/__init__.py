"""The selectors that run only by name. Each follows a paper."""
