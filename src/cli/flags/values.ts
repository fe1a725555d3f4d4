// Parsers of flags' values, for commander.

import { InvalidArgumentError } from 'commander';
import { parseNumber } from '../../formats/text.js';

/** For a flag that counts from 1. */
export function wholeNumber(text: string): number {
  const value = Number(text);
  if (!Number.isSafeInteger(value) || value < 1) throw new InvalidArgumentError('Give a whole number, 1 or more.');
  return value;
}

export function wholeNumberBetween(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = parseNumber(text) ?? NaN;
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function numberAbove(bound: number): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (value !== undefined && value > bound) return value;
    throw new InvalidArgumentError(bound > -Infinity ? `Give a number above ${bound}.` : 'Give a number.');
  };
}

/** For a flag that may be repeated: the list of all that `parse` makes of each value. */
export function repeatable<Item>(
  parse: (text: string) => Item | readonly Item[],
): (text: string, earlier?: Item[]) => Item[] {
  return (text, earlier = []) => earlier.concat(parse(text));
}
