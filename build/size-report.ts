import type { Image } from '../src/sim/image';

export interface Sizes {
  resident: number;
  total: number;
}

/** Bytes, pretokenised. */
export function sizesOf(image: Image): Sizes {
  const total = Object.values(image.files).reduce((sum, content) => sum + content.length, 0);
  return { resident: image.files['sb.core'].length, total };
}

export function sizeReport(image: Image): string {
  const { resident, total } = sizesOf(image);
  const rows = new Map([['resident', resident]]);
  for (const { file, size } of image.pieces) {
    const folder = `on demand: ${file.replace('src/firmware/', '').split('/')[0]}`;
    rows.set(folder, (rows.get(folder) ?? 0) + size);
  }
  rows.set('all files in Storage', total);
  return [...rows].map(([name, bytes]) => `${name.padEnd(24)}${String(bytes).padStart(7)} bytes`).join('\n');
}
