/** Whole milliseconds on a clock that nothing ever sets. */
export function uptime(): number {
  return Math.round(getTime() * 1000);
}

export function startTimeout(callback: () => void, milliseconds: number): number {
  return setTimeout(callback, milliseconds);
}

export function stopTimeout(id: number): void {
  clearTimeout(id);
}
