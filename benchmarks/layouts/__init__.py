"""Seeded bookings that are made from a plan whose layout blocks in corners do not reach."""
