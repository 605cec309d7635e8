"""The pages that listing adds to those of every case."""
