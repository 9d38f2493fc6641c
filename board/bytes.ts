// Espruino's strings are bytes, so binary data travels as strings.

export function crc32(bytes: string): number {
  return E.CRC32(bytes) >>> 0;
}

export function bytesOf(values: number[]): string {
  return E.toString(values);
}

/** A view, not a copy: a table that is a literal stays in flash. */
export function int16View(bytes: string): Int16Array {
  return new Int16Array(E.toArrayBuffer(bytes));
}
