"""What changes during a search. Each part is changed only through its own methods."""
