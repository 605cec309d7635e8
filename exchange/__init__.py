"""The Django project and the venue itself."""
