"""Good practice as the search sees it. The verifier has its own account, in `verify/practice`."""
