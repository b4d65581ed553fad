"""Clients for outside services. docs/services.md says what each is sent."""
