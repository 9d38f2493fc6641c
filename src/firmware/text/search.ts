// Espruino's `indexOf`, `includes` and `replace` also match where the text ends partway through what is
// looked for: "a b ".indexOf(" x") is 3. They are safe for single bytes only.
/* eslint-disable espruino/text-search */

export function findText(text: string, part: string, from?: number): number {
  const at = text.indexOf(part, from);
  return at + part.length > text.length ? -1 : at;
}

/** Like `text.split(separator).forEach(visit)`, but a long table in flash is never all in RAM. */
export function eachPart(text: string, separator: string, visit: (part: string) => void): void {
  for (let start = 0; start < text.length;) {
    const end = text.indexOf(separator, start);
    visit(end < 0 ? text.slice(start) : text.slice(start, end));
    start = end < 0 ? text.length : end + 1;
  }
}

export function hasText(text: string, part: string): boolean {
  const at = text.indexOf(part);
  return at >= 0 && at + part.length <= text.length;
}
