import { DIRECTIONS } from '../../body/body.js';
import { blamedOn, didYouMean, InputError, type Warn } from '../../errors.js';
import { parseNumber } from '../../formats/text.js';
import type { YamlNode } from '../../formats/yaml.js';
import { evaluateExpression } from '../../signals/expression.js';
import type { Vector3 } from '../../vector3.js';
import { vectorOf } from '../../vector3.js';
import { listed } from '../../wording.js';

/** Values that replace the file's parameters: numbers, or expressions of the other parameters. */
export type ParameterOverrides = Readonly<Record<string, number | string>>;

/** Reads the numbers of a system file, each of which may be an expression of its parameters. */
export class Scope {
  constructor(readonly parameters: Readonly<Record<string, number>>) {}

  async number(node: YamlNode): Promise<number> {
    const text = node.text('a number');
    return node.literal() ?? node.blame(() => evaluateExpression(text, this.parameters));
  }

  async numbers(node: YamlNode, length?: number): Promise<number[]> {
    const values: number[] = [];
    for (const item of node.numericItems(length)) values.push(item.literal() ?? (await this.number(item)));
    return values;
  }

  async vector(node: YamlNode): Promise<Vector3> {
    const [x, y, z] = await this.numbers(node, 3);
    return [x, y, z];
  }

  /** A vector, or a global axis such as `z` or `-x`. */
  async axis(node: YamlNode): Promise<Vector3> {
    const [, sign, name] = (node.kind === 'scalar' && /^([-+]?)([xyz])$/.exec(node.text().toLowerCase())) || [];
    if (!name) return this.vector(node);
    return vectorOf((k) => (DIRECTIONS[k] === name ? Number(`${sign}1`) : 0));
  }

  async nonNegative(node: YamlNode): Promise<number> {
    const value = await this.number(node);
    return value >= 0 ? value : node.refuse(`${node.name} must not be negative, but it is ${value}.`);
  }
}

/** Words that already mean something where a number may stand. */
const RESERVED = ['pi', 'normal', '__proto__'];

/** The file's parameters, which may use one another in any order. */
export async function readParameters(root: YamlNode, set: ParameterOverrides, warn: Warn): Promise<Scope> {
  const declared = new Map<string, YamlNode>();
  for (const [key, value] of root.peek('parameters')?.entries() ?? []) {
    const name = key.text();
    if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name)) {
      key.refuse(`"${name}" cannot name a parameter. Use letters, digits and _, starting with a letter.`);
    }
    if (RESERVED.includes(name)) key.refuse(`"${name}" has a meaning of its own. Give this parameter another name.`);
    declared.set(name, value);
  }
  checkOverrides(root, Object.keys(set), [...declared.keys()], warn);

  const formula = (name: string, node: YamlNode): string =>
    Object.hasOwn(set, name) ? String(set[name]) : node.text('a number');
  const values: Record<string, number> = {};
  const scope = new Scope(values);
  const open: string[] = [];
  async function resolve(name: string): Promise<void> {
    const node = declared.get(name);
    if (!node || Object.hasOwn(values, name)) return;
    if (open.includes(name)) {
      node.refuse(`these parameters depend on one another: ${listed([...open.slice(open.indexOf(name)), name])}.`);
    }
    open.push(name);
    // Going through a promise keeps a long chain of parameters off the stack.
    for (const used of namesIn(formula(name, node))) await Promise.resolve(used).then(resolve);
    open.pop();
    values[name] = Object.hasOwn(set, name)
      ? await override(name, formula(name, node), values)
      : await scope.number(node);
  }
  for (const name of declared.keys()) await resolve(name);
  return new Scope(Object.fromEntries([...declared.keys()].map((name) => [name, values[name]])));
}

export function checkOverrides(
  root: YamlNode,
  names: readonly string[],
  declared: readonly string[],
  warn: Warn,
): void {
  for (const name of names) {
    if (!declared.includes(name)) {
      const known = declared.length > 0 ? `It has: ${listed(declared, 20)}.` : 'Declare it under "parameters".';
      throw new InputError(
        `${root.source.path}: there is no parameter "${name}".${didYouMean(name, declared)} ${known}`,
      );
    }
    if (!mentions(root, name)) {
      warn(`${root.source.path}: nothing uses the parameter "${name}", so setting it changes nothing.`);
    }
  }
}

async function override(name: string, text: string, values: Readonly<Record<string, number>>): Promise<number> {
  try {
    return parseNumber(text) ?? (await evaluateExpression(text, values));
  } catch (error) {
    throw blamedOn(`--set ${name}=${text}`, error);
  }
}

/** The names in a formula. The look-behind leaves out the exponent of 1e3. */
function namesIn(text: string): string[] {
  return text.match(/(?<![\p{L}\d_.])[\p{L}_][\p{L}\d_]*/gu) ?? [];
}

function mentions({ content }: YamlNode, name: string): boolean {
  if (content.kind === 'scalar') return content.text.includes(name);
  if (content.kind === 'list') return content.items.some((item) => mentions(item, name));
  return content.kind === 'map' && content.entries.some(([, value]) => mentions(value, name));
}
