// Bad input is thrown as a plain string. Anything else that is thrown is a fault of the firmware.

export function refuse(cause: string): never {
  throw cause;
}

export function expected(word: string | undefined, what: string): never {
  throw `${word === undefined || word === '' ? 'something is missing' : word}: expected ${what}`;
}

export function isRefusal(error: unknown): error is string {
  return typeof error === 'string';
}
