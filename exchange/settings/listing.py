"""A party that the listing rules name."""

import os

# The verified issuer with this LEI is the State Treasury.
STATE_TREASURY_LEI = os.environ.get("RYNEK_STATE_TREASURY_LEI") or "259400R9L8QEP0TPXS31"
