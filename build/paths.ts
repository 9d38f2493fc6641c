import { fileURLToPath } from 'node:url';

/** A path inside the checkout. */
export function inProject(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}
