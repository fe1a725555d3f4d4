/** A number as a person would write it, to the given significant digits: 0.0125, 463.46, 4e+8. */
export function brief(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

/** 0.0123 as "1.2%". */
export function percent(fraction: number): string {
  return `${brief(100 * fraction, 2)}%`;
}

/** "1 node", "25 nodes". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** The first few items, and how many were left out. */
export function listed(items: readonly (string | number)[], most = 8): string {
  const shown = items.slice(0, most).join(', ');
  return items.length > most ? `${shown} and ${items.length - most} more` : shown;
}

/** The same, each on a line of its own. */
export function bullets(items: readonly string[], most = 12): string {
  const rest = items.length > most ? [`and ${items.length - most} more`] : [];
  return [...items.slice(0, most), ...rest].map((item) => `\n  - ${item}`).join('');
}
