"""The Board's own motions about trading: its rules, its calendar and instruments' classes."""
