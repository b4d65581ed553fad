"""Plans in, files and sentences out."""
