// Runs code from flash. The build turns each use of a function that is not resident into a call of `loadPiece`.

const PARAMETER_NAMES = ['a', 'b', 'c', 'd', 'e', 'f', 'g'];

/** Three numbers a piece: its offset, its length, and 8 x its module + its parameter count. */
const pieceIndex = new Uint16Array(E.toArrayBuffer(require('Storage').read('sb.index') as string));
const modules = ['sb.0', 'sb.1', 'sb.2'].map((name: string) => require('Storage').read(name) as string);

/** The function's body stays in flash, and its few blocks of RAM are freed as soon as nothing refers to it. */
export function loadPiece(row: number): unknown {
  const shape = pieceIndex[row + 2];
  const body = modules[shape >> 3].substr(pieceIndex[row], pieceIndex[row + 1]);
  return Function.apply(null, PARAMETER_NAMES.slice(0, shape & 7).concat(body));
}
