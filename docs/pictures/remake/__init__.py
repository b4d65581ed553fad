"""Remakes the manual's pictures from the running app. `stories.py` works the pages, and `camera.py` saves them."""
