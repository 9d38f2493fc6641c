/** A seeded source of choices, for tests whose cases are too interwoven for fast-check's combinators. */
export function randomFrom(seed) {
  let state = seed * 2654435761 + Number(process.env.SEED ?? 0);
  const next = () => {
    state = (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x9e3779b9) | 0;
    return ((state ^ (state >>> 13)) >>> 0) / 2 ** 32;
  };
  const whole = (low, high) => low + Math.floor(next() * (high - low + 1));
  return {
    next,
    whole,
    pick: (items) => items[whole(0, items.length - 1)],
    maybe: (text, share = 0.5) => (next() < share ? text : ''),
  };
}
