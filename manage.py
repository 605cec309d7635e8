#!/usr/bin/env python
"""Run an exchange command. The installed package offers the same as `rynek`."""

from exchange.cli import main

if __name__ == "__main__":
    main()
