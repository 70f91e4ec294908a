"""The ejection search: moving single boxes between containers, for cargo of many unlike pieces."""
