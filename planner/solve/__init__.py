"""Travel times in, routes out. No input or output. Places are numbers, with the depot as 0; times are seconds."""
