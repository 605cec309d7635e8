"""The rulebooks' tables of permitted orders, cell by cell.

Each maps a type, a validity, a condition and a column ("call" or "continuous") to True or False.
A call's column also holds in the closing call and during a halting.
"""

TYPES = ["limit", "market_to_limit", "market", "stop_loss", "stop_limit", "peg", "cross"]
VALIDITIES = {
    "fak": ["fak"],
    "fok": ["fok"],
    "lasting": ["day", "gtd", "gtc", "gtt"],
    "auction": ["vfa", "vfc"],
}


def _annex(text):
    """Each pair of letters is the call and continuous trading. A dash does not apply."""
    table = {}
    for row in text.strip().splitlines()[1:]:
        group, condition, *pairs = row.split()
        for kind, pair in zip(TYPES, pairs, strict=True):
            for column, cell in zip(("call", "continuous"), pair, strict=True):
                for validity in VALIDITIES[group] if cell != "-" else ():
                    key = kind, validity, None if condition == "plain" else condition, column
                    table[key] = cell == "Y"
    return table


def _globalconnect(**columns):
    table = {}
    for column, text in columns.items():
        validities, *rows = (row.split() for row in text.strip().splitlines())
        for name, *cells in rows:
            kind, condition = ("limit", "display") if name == "iceberg" else (name, None)
            for validity, cell in zip(validities, cells, strict=True):
                table[kind, validity, condition, column] = cell == "Y"
    return table


def _changes(text):
    """From a row's term to a column's."""
    columns, *rows = (row.split() for row in text.strip().splitlines())
    return {
        (old, new): cell == "Y"
        for old, *cells in rows
        for new, cell in zip(columns, cells, strict=True)
        if cell != "-"
    }


# Detailed Rules Annex 1, and ATS Trading Rules Appendix 1.
ENTRY = _annex("""
                     limit  MTL  market  stop_loss  stop_limit  peg  cross
    fak      plain   nY     nY   nY      nn         nn          nn   nY
    fak      min_qty nY     nY   nn      nn         nn          nn   nn
    fak      display nn     nn   nn      nn         nn          nn   nn
    fok      plain   nY     nY   nY      nn         nn          nn   nY
    fok      min_qty nn     nn   nn      nn         nn          nn   nn
    fok      display nn     nn   nn      nn         nn          nn   nn
    lasting  plain   YY     YY   YY      YY         YY          nY   nY
    lasting  min_qty nY     nY   nn      nn         nn          nn   nn
    lasting  display YY     nn   nn      nn         nn          nn   nn
    auction  plain   YY     YY   YY      nn         nn          nn   nY
    auction  min_qty nn     nn   nn      nn         nn          nn   nn
    auction  display YY     nn   nn      nn         nn          nn   nn
""")

# Detailed Rules Annex 2, and ATS Trading Rules Appendix 2.
MODIFICATION = _annex("""
                     limit  MTL  market  stop_loss  stop_limit  peg  cross
    fak      plain   nY     nY   nY      nn         nn          -n   --
    fak      min_qty nn     nn   nn      nn         nn          -n   --
    fak      display nn     nn   nn      nn         nn          -n   --
    fok      plain   nY     nY   nY      nn         nn          -n   --
    fok      min_qty nn     nn   nn      nn         nn          -n   --
    fok      display nn     nn   nn      nn         nn          -n   --
    lasting  plain   YY     YY   YY      YY         YY          -Y   --
    lasting  min_qty nn     nn   nn      nn         nn          -n   --
    lasting  display YY     nn   nn      nn         nn          -n   --
    auction  plain   YY     YY   YY      nn         nn          -n   --
    auction  min_qty nn     nn   nn      nn         nn          -n   --
    auction  display YY     nn   nn      nn         nn          -n   --
""")

# GlobalConnect Rules Annexes 1 and 2, which are alike.
GLOBALCONNECT = _globalconnect(
    continuous="""
                         day gtt gtd gtc vfa fak fok
        limit            Y   Y   Y   Y   Y   Y   Y
        market           n   n   n   n   Y   Y   Y
        market_to_limit  n   n   n   n   Y   Y   Y
        stop_limit       Y   Y   Y   Y   n   n   n
        stop_loss        Y   Y   Y   Y   n   n   n
        iceberg          Y   Y   Y   Y   n   n   n
    """,
    call="""
                         day gtt gtd gtc vfa fak fok
        limit            Y   Y   Y   Y   Y   n   n
        market           n   n   n   n   Y   n   n
        market_to_limit  n   n   n   n   Y   n   n
        stop_limit       Y   Y   Y   Y   n   n   n
        stop_loss        Y   Y   Y   Y   n   n   n
        iceberg          Y   Y   Y   Y   n   n   n
    """,
)

# Detailed Rules IV § 37(8), and ATS Trading Rules § 50(8).
TYPE_CHANGES = _changes("""
                     limit market_to_limit market stop_loss stop_limit peg
    limit            -     Y               Y      Y         Y          n
    market_to_limit  Y     -               Y      Y         Y          n
    market           Y     Y               -      Y         Y          n
    stop_loss        Y     Y               Y      -         Y          n
    stop_limit       Y     Y               Y      Y         -          n
    peg              n     n               n      n         n          -
""")

# Detailed Rules IV § 37(9), and ATS Trading Rules § 50(9).
VALIDITY_CHANGES = _changes("""
         day gtt gtd gtc fak fok vfa vfc
    day  -   Y   Y   Y   Y   Y   Y   Y
    gtt  Y   -   Y   Y   Y   Y   Y   Y
    gtd  Y   Y   -   Y   Y   Y   Y   Y
    gtc  Y   Y   Y   -   Y   Y   Y   Y
    vfa  Y   Y   Y   Y   Y   Y   -   Y
    vfc  Y   Y   Y   Y   Y   Y   Y   -
""")
