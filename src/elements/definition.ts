import type { Warn } from '../errors.js';
import type { KeySpecs, KeyValues } from '../keys.js';
import type { Law } from './law.js';

/** A kind of law, built in or from a plug-in. Validation, help and the JSON Schema follow from it. */
export interface LawDefinition {
  readonly name: string;
  readonly description: string;
  /** Its function number in the manual's Table D. */
  readonly number?: number;
  /** The keys that the manual's parameter array holds, in order. */
  readonly params?: readonly string[];
  readonly keys: KeySpecs;
  /** Takes values that `checkKeys` has passed. Throws a KeyError for values that do not go together. */
  create(values: KeyValues, warn: Warn): Law;
  /** The same for the `plane` slot, where the law has a form that acts on both tangents at once. */
  createPlanar?(values: KeyValues, warn: Warn): Law;
}
