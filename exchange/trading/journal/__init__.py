"""The record of everything that the engine was told and did."""
