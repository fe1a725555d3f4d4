import { parseNumber } from './text.js';

/** A complex number as MATLAB or Python writes it: 1.5-2i, 1.5 - 2i, (1.5-2j), 3e-2i or a plain real. */
export function parseComplex(text: string): [real: number, imag: number] | undefined {
  const compact = text
    .trim()
    .replace(/^\((.*[ij])\)$/, '$1')
    .replace(/ ?([+\u2212-]) ?/g, '$1')
    .replace(/\u2212|\+-/g, '-');
  if (!/[ij]$/.test(compact)) {
    const real = parseNumber(compact);
    return real === undefined ? undefined : [real, 0];
  }
  const sign = compact.search(/(?<=[\d.])[+-]/);
  const real = sign < 0 ? 0 : parseNumber(compact.slice(0, sign));
  const imag = parseNumber(compact.slice(Math.max(sign, 0), -1));
  return real === undefined || imag === undefined ? undefined : [real, imag];
}
