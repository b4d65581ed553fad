"""Many plans in, tables out."""
