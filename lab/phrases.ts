const AND = new Intl.ListFormat('en-GB');

export const cyclesInWords = (cycles: number): string =>
  `${cycles.toLocaleString('en')} cycle${cycles === 1 ? '' : 's'}`;

/** As in "a, b and c". */
export const listed = (phrases: readonly string[]): string => AND.format(phrases);
