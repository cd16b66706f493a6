const AND = new Intl.ListFormat('en-GB');

/** As in "a, b and c". */
export const listed = (phrases: readonly string[]): string => AND.format(phrases);
