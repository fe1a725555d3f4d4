import { InputError } from '../errors.js';
import { parseNumber } from '../formats/text.js';

/**
 * The value of a number, a parameter's name, or arithmetic on them. Only the last loads the parser.
 * It throws an InputError whose message the caller prefixes with the place.
 */
export async function evaluateExpression(text: string, parameters: Readonly<Record<string, number>>): Promise<number> {
  const name = text.trim();
  const plain = parseNumber(name) ?? (Object.hasOwn(parameters, name) ? parameters[name] : undefined);
  if (plain !== undefined) return plain;
  const { compile, quoted } = await import('./formula/compile.js');
  const { values, result } = compile(text, parameters);
  if (!Number.isFinite(values[result])) {
    throw new InputError(`${quoted(text)} has no finite value. Look for a division by zero or a negative root.`);
  }
  return values[result];
}
