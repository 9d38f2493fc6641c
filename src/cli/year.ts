const DAY = 86_400_000;

/** Each date of the year, as `2027-06-21`. */
export function datesOf(year: number): string[] {
  const count = (Date.UTC(year + 1, 0) - Date.UTC(year, 0)) / DAY;
  return Array.from({ length: count }, (_, i) => new Date(Date.UTC(year, 0, 1 + i)).toISOString().slice(0, 10));
}
