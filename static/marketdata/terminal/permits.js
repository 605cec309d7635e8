// Reading a quote's combination table: rows of `types`, `validities` and `conditions`.

const distinct = (rows, column) => [...new Set(rows.flatMap((row) => row[column] ?? []))];

/** The types that the table allows, and what it allows with this type and this validity. */
export function permitted(table, type, validity) {
  const ofType = table.filter((row) => row.types.includes(type));
  const ofBoth = ofType.filter((row) => row.validities.includes(validity));
  return {
    types: distinct(table, "types"),
    validities: distinct(ofType, "validities"),
    conditions: distinct(ofBoth, "conditions"),
  };
}

export const needsPrice = (type) => type === "limit" || type === "stop_limit";
export const takesPrice = (type) => needsPrice(type) || type === "peg";
export const needsStop = (type) => type === "stop_limit" || type === "stop_loss";
