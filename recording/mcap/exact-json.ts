const MARK = '\0-0';
const QUOTED_MARK = JSON.stringify(MARK);

/** JSON from which every finite number comes back with the same bits. `JSON.stringify` alone turns −0 into 0. */
export function exactJson(value: unknown): string {
  if (!holdsNegativeZero(value)) return JSON.stringify(value);
  return JSON.stringify(value, (_, inner: unknown) => (Object.is(inner, -0) ? MARK : inner)).replaceAll(
    QUOTED_MARK,
    '-0',
  );
}

function holdsNegativeZero(value: unknown): boolean {
  return typeof value === 'object' && value !== null
    ? Object.values(value).some(holdsNegativeZero)
    : Object.is(value, -0);
}
