/** The only area that is free on every ESP32 partition table of Espruino. */
const AREA_START = 0x310000;
export const PAGE_COUNT = 16;
export const PAGE_SIZE = 4096;

export function readFlash(offset: number, length: number): string {
  return E.toString(require('Flash').read(length, AREA_START + offset));
}

/** Offset and length are multiples of 4. The chip reports no failure: read back to be sure. */
export function writeFlash(offset: number, bytes: string): void {
  require('Flash').write(bytes, AREA_START + offset);
}

export function erasePage(page: number): void {
  require('Flash').erasePage(AREA_START + page * PAGE_SIZE);
}
