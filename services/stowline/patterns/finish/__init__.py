"""The same boxes in the same container, arranged for the crew."""
