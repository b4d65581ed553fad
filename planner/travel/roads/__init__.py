"""The embedded road engine: OpenStreetMap file -> streets -> graph -> router."""
