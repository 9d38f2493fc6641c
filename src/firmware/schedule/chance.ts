import { crc32 } from '../../../board/bytes';

const PRIME = 1000003;

/** From 0 to below 1. It looks random, but is the same for the same numbers, after a restart too. */
export function chance(seed: number, occasion: number): number {
  // Squaring hides that a CRC is linear.
  const hash = crc32(`${seed} ${occasion}`) % PRIME;
  return ((hash * hash) % PRIME) / PRIME;
}

/** Small enough to fit in one block with its name. */
export function seedOf(text: string): number {
  return (crc32(text) % 8191) + 1;
}
