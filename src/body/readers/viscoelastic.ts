import type { Warn } from '../../errors.js';
import { readYaml, type YamlFields, type YamlNode } from '../../formats/yaml.js';
import type { Matrix } from '../../linalg/matrix.js';
import { brief } from '../../wording.js';
import type { Body, PronyTerm, ViscoelasticPart } from '../body.js';
import { readSymmetric } from './yaml-matrix.js';

/** The body with the parts of a YAML file added. The file is a list of parts, alone or under the key `viscoelastic`. */
export async function attachPartsFile(body: Body, path: string, warn: Warn): Promise<Body> {
  const root = readYaml(path);
  const isWrapped = root.kind === 'map' && root.peek('viscoelastic');
  const parts = isWrapped ? root.fields(['viscoelastic']).require('viscoelastic') : root;
  if (parts.oneOrMany().length === 0) parts.refuse('there are no viscoelastic parts here.');
  return attachParts(body, parts, warn);
}

/** The body with one part, or a list of them, added. Its own K is the long-term stiffness of Eq. 1. */
export async function attachParts(body: Body, node: YamlNode, warn: Warn, readK = readSymmetric): Promise<Body> {
  const viscoelastic = [...(body.viscoelastic ?? [])];
  for (const item of node.oneOrMany()) {
    const fields = item.fields(['K', 'scale', 'prony', 'shift']);
    const shift = fields.get('shift');
    const K = await readStiffness(fields, body.K, readK);
    viscoelastic.push({ K, prony: readProny(fields.require('prony'), warn), shift: shift && readShift(shift) });
  }
  return { ...body, viscoelastic };
}

async function readStiffness(
  fields: YamlFields<'K' | 'scale' | 'prony' | 'shift'>,
  K: Matrix,
  readK: typeof readSymmetric,
): Promise<Matrix> {
  const [own, scale] = [fields.get('K'), fields.get('scale')];
  if (own && !scale) return readK(own, 'the viscoelastic matrix K', K.rows);
  if (own || !scale) {
    return fields.node.refuse("a viscoelastic part needs either K, or scale for a multiple of the body's K.");
  }
  const factor = positive(scale);
  return { ...K, data: K.data.map((value) => factor * value) };
}

/** Eq. 4, as terms `[weight, time]` or `{weight, time}`, or as two lists `{weights, times}`. */
function readProny(node: YamlNode, warn: Warn): PronyTerm[] {
  const pairs = node.kind === 'map' && !node.peek('weight') ? pairsOfLists(node) : node.oneOrMany().map(pairOf);
  if (pairs.length === 0) node.refuse('prony needs at least one term: a weight and a relaxation time.');
  const terms = pairs.map(([weight, time]) => ({
    weight: weight.number() >= 0 ? weight.number() : weight.expected('zero or more'),
    time: positive(time),
  }));
  const sum = terms.reduce((total, { weight }) => total + weight, 0);
  if (Math.abs(sum - 1) > 1e-3) {
    warn(`${node.where}: the Prony weights add up to ${brief(sum)}, not 1. They are used as they stand.`);
  }
  return terms;
}

function pairOf(term: YamlNode): readonly YamlNode[] {
  if (term.kind === 'list') return term.numericItems(2);
  if (term.kind !== 'map') term.expected('[weight, time]');
  const fields = term.fields(['weight', 'time']);
  return [fields.require('weight'), fields.require('time')];
}

function pairsOfLists(node: YamlNode): YamlNode[][] {
  const fields = node.fields(['weights', 'times']);
  const weights = fields.require('weights').numericItems();
  const times = fields.require('times').numericItems(weights.length);
  return weights.map((weight, k) => [weight, times[k]]);
}

/** Eq. 6 above the reference temperature, and Eq. 7 below it. */
function readShift(node: YamlNode): ViscoelasticPart['shift'] {
  const fields = node.fields(['reference', 'C1', 'C2', 'A1', 'A2']);
  const has = (...keys: ('C1' | 'C2' | 'A1' | 'A2')[]): boolean => keys.some((key) => fields.get(key));
  if (!has('C1', 'C2', 'A1', 'A2')) node.refuse('shift needs C1 and C2, or A1 and A2, or all four.');
  return {
    reference: fields.require('reference').number(),
    ...(has('C1', 'C2') && { C1: fields.require('C1').number(), C2: positive(fields.require('C2')) }),
    ...(has('A1', 'A2') && { A1: fields.require('A1').number(), A2: fields.require('A2').number() }),
  };
}

function positive(node: YamlNode): number {
  return node.number() > 0 ? node.number() : node.expected('above zero');
}
