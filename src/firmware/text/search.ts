// Espruino's `indexOf`, `includes` and `replace` also match where the text ends partway through what is
// looked for: "a b ".indexOf(" x") is 3. They are safe for single bytes only.
/* eslint-disable espruino/text-search */

export function findText(text: string, part: string, from?: number): number {
  const at = text.indexOf(part, from);
  return at + part.length > text.length ? -1 : at;
}

export function hasText(text: string, part: string): boolean {
  const at = text.indexOf(part);
  return at >= 0 && at + part.length <= text.length;
}
