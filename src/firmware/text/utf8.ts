/** The length of the UTF-8 character at `index`, or 0 if the bytes there are not UTF-8. */
export function characterLength(text: string, index: number): number {
  const lead = text.charCodeAt(index);
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  for (let i = 1; i < length; i++) if (text.charCodeAt(index + i) >> 6 !== 2) return 0;
  // Overlong forms, surrogates and what lies beyond Unicode: a broker would drop the connection for them.
  const second = text.charCodeAt(index + 1);
  if (second < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0)) return 0;
  return second > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xff) ? 0 : length;
}

/** Where the character that holds the byte at `index` begins. */
export function characterStart(text: string, index: number): number {
  let start = index;
  while (start > 0 && text.charCodeAt(start) >> 6 === 2) start--;
  return start;
}

/** Whether text from outside is UTF-8 without control characters, and so safe to store and to show. */
export function isPlainText(text: string): boolean {
  if (!/[^ -~]/.test(text)) return true;
  for (let i = 0; i < text.length; i += characterLength(text, i)) {
    if (text.charCodeAt(i) < 32 || text.charCodeAt(i) === 127 || !characterLength(text, i)) return false;
  }
  return true;
}
