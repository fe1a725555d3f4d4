import type { Warn } from '../errors.js';

/** Results go to standard output: as JSON when the user asked for it, and otherwise as the given text. */
export function printResult(json: boolean | undefined, result: unknown, text: () => string): void {
  process.stdout.write(`${json ? jsonText(result) : text()}\n`);
}

export function jsonText(result: unknown): string {
  return JSON.stringify(result, typedArraysAsLists, 2);
}

export function warn(message: string): void {
  process.stderr.write(`warning: ${message}\n`);
}

/** A `warn` that also keeps what it prints, for a result that lists its warnings. */
export function warnInto(warnings: string[]): Warn {
  return (message) => {
    warnings.push(message);
    warn(message);
  };
}

/** Lines of aligned columns. */
export function table(rows: readonly (readonly string[])[], indent = '  '): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [k, cell] of row.entries()) widths[k] = Math.max(widths[k] ?? 0, cell.length);
  }
  return rows.map((row) => (indent + row.map((cell, k) => cell.padEnd(widths[k])).join('  ')).trimEnd()).join('\n');
}

/** The text for `addHelpText('after', …)`. */
export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? 's' : ''}:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

function typedArraysAsLists(_key: string, value: unknown): unknown {
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}
