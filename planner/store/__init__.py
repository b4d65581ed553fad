"""The depot, its days and their plans, in SQLite."""
