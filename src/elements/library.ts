import { didYouMean, KeyError, type Warn } from '../errors.js';
import { checkKeys, findKey, type KeyValues } from '../keys.js';
import { counted } from '../wording.js';
import type { LawDefinition } from './definition.js';
import type { Law } from './law.js';
import { coulomb } from './laws/coulomb.js';
import { elastoplastic } from './laws/elastoplastic.js';
import { hertz } from './laws/hertz.js';
import { hyperbolic } from './laws/hyperbolic.js';
import { iwan } from './laws/iwan.js';
import { jenkins } from './laws/jenkins.js';
import { none } from './laws/none.js';
import { penalty } from './laws/penalty.js';
import { prony } from './laws/prony.js';
import { ripp } from './laws/ripp.js';
import { spring } from './laws/spring.js';

export type { LawDefinition };

export const LAWS: readonly LawDefinition[] = [
  none,
  spring,
  penalty,
  hyperbolic,
  hertz,
  elastoplastic,
  coulomb,
  ripp,
  iwan,
  jenkins,
  prony,
];

/** The built-in law with this name, in any letter case, or with this number in the manual's Table D. */
export function findLaw(type: string | number): LawDefinition {
  const word = String(type).trim().toLowerCase();
  const found = LAWS.find(({ name, number }) => name === word || (number !== undefined && `${number}` === word));
  if (found) return found;
  if (word === '1') throw new KeyError('type', 'element 1 is a function of your own. Name its file: {plugin: law.ts}.');
  const names = LAWS.map(({ name }) => name);
  const known = LAWS.map(({ name, number }) => (number === undefined ? name : `${name} (${number})`)).join(', ');
  throw new KeyError('type', `unknown element type "${type}".${didYouMean(word, names)} The types are: ${known}.`);
}

export interface LawOptions {
  /** The law is for the `plane` slot. */
  readonly planar?: boolean;
  readonly warn?: Warn;
}

/**
 * A law from the keys that a user gave, which may hold the manual's array as `params`, and the checked values that
 * define it. Throws a KeyError.
 */
export function createLaw(
  definition: LawDefinition,
  given: Readonly<Record<string, unknown>>,
  { planar = false, warn = () => {} }: LawOptions = {},
): { law: Law; values: KeyValues } {
  // An element that is switched off keeps whatever keys it had (D.0).
  const values = definition === none ? {} : checkKeys(definition.keys, withParamsNamed(definition, given));
  if (!planar) return { law: definition.create(values, warn), values };
  if (definition.createPlanar) return { law: definition.createPlanar(values, warn), values };
  const cure = 'Put it in tangent1 and tangent2, or use jenkins or coulomb.';
  throw new KeyError('type', `${definition.name} acts along one direction, so it cannot take the plane slot. ${cure}`);
}

function withParamsNamed(
  { name, keys, params: order }: LawDefinition,
  given: Readonly<Record<string, unknown>>,
): Readonly<Record<string, unknown>> {
  const { params, ...named } = given;
  if (params === undefined || Object.hasOwn(keys, 'params')) return given;
  if (!order) throw new KeyError('params', `${name} takes its keys by name: ${Object.keys(keys).join(', ')}.`);
  const list = Array.isArray(params) || params instanceof Float64Array ? [...params] : [params];
  if (list.length !== order.length) {
    const wanted = `${counted(order.length, 'value')}, [${order.join(', ')}]`;
    throw new KeyError('params', `"params" of ${name} must have ${wanted}, but has ${list.length}.`);
  }
  const repeated = Object.keys(named).find((word) => order.includes(findKey(keys, word) ?? ''));
  if (repeated) throw new KeyError(repeated, `"${repeated}" is given both by name and in "params". Remove one.`);
  return { ...named, ...Object.fromEntries(order.map((key, k) => [key, list[k]])) };
}
