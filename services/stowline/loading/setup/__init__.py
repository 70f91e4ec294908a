"""From a job to the tables that the beam search reads."""
