import { LIMITS } from '../../limits.js';
import { matCells, matFromRows, matMatrix, type Writable } from './write.js';

/**
 * JavaScript data as a MATLAB user would expect it: a list of numbers as a row, a list of equally long ones as a
 * matrix, any other list as cells, and an object or a Map as a struct.
 */
export function matFromData(data: unknown, parents: readonly unknown[] = []): Writable {
  if (typeof data === 'string') return data;
  if (data instanceof Date) return String(data.toJSON());
  if (data === null || data === undefined) return matMatrix(0, 0, []);
  if (typeof data !== 'object') return matMatrix(1, 1, [Number(data)]);
  if (parents.includes(data) || parents.length >= LIMITS.matDepth - 1) return '(nested too deeply, or in itself)';
  const inner = (item: unknown): Writable => matFromData(item, [...parents, data]);
  if (isNumberList(data)) return matMatrix(Math.min(data.length, 1), data.length, data);
  if (data instanceof Set) return inner([...data]);
  if (Array.isArray(data)) {
    const isMatrix = data.every((row) => isNumberList(row) && row.length === data[0].length);
    return isMatrix ? matFromRows(data, data[0].length) : matCells(data.map(inner));
  }
  const fields = new Map<string, Writable>();
  for (const [key, value] of data instanceof Map ? data : Object.entries(data)) {
    fields.set(fieldName(String(key), fields), inner(value));
  }
  return { kind: 'struct', fields };
}

function isNumberList(data: unknown): data is ArrayLike<number> {
  return (
    ArrayBuffer.isView(data) ||
    (Array.isArray(data) && data.every((item) => ['number', 'boolean'].includes(typeof item)))
  );
}

/** A name that MATLAB allows, and that is not yet taken. */
function fieldName(key: string, taken: ReadonlyMap<string, unknown>): string {
  const valid = key
    .replace(/\W/g, '_')
    .replace(/^(?![A-Za-z])/, 'x')
    .slice(0, 56);
  let name = valid;
  for (let k = 2; taken.has(name); k++) name = `${valid}_${k}`;
  return name;
}
