"""The zoneplan command."""
