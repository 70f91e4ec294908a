"""What is fixed for one booking: its box types, costs and priorities, and what a solution is."""
