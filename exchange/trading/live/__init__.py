"""Sockets: each web process hears the worker once, and passes it on to its own clients."""
