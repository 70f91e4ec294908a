"""Searches for the layouts that blocks in corners do not reach."""
