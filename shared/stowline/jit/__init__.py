"""The numba machinery: how kernels are compiled, linked, cached and handed their tables."""
