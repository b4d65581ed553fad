"""A day in, travel times and road shapes out."""
