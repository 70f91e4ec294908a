"""Records what a release offers and what it stores, for tests/compatibility."""
