"""The things a dispatcher talks about. Coordinates are WGS84; clock times are seconds after midnight."""
