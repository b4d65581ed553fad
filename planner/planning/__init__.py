"""From a day to a plan: the one path that the pages, the commands and the Python API share."""
