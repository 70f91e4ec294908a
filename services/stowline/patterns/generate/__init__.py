"""New patterns for selection to choose from."""
