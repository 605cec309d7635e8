"""The record of every command and event. All else about trading is derived from it."""
