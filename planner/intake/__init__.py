"""People's files in, model out."""
