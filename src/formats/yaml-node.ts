import { didYouMean, InputError, KeyError } from '../errors.js';
import { listed } from '../wording.js';
import { parseNumber } from './text.js';

/** The file that nodes came from. */
export interface YamlSource {
  readonly path: string;
  /** `file:line:column` of an offset in the text. */
  locate(offset: number): string;
}

/** Scalars stay text until their reader says what it expects, so `no`, `1e3` and `007` are never guessed at. */
export type YamlContent =
  | { readonly kind: 'empty' }
  | { readonly kind: 'scalar'; readonly text: string }
  /** `doubt` is a pair of items such as 0,5 that may have been meant as one number. */
  | { readonly kind: 'list'; readonly items: readonly YamlNode[]; readonly doubt?: string }
  | { readonly kind: 'map'; readonly entries: readonly YamlEntry[] };

export type YamlEntry = readonly [key: YamlNode, value: YamlNode];

/** A value in a YAML file, which can refuse itself with its place. */
export class YamlNode {
  constructor(
    readonly source: YamlSource,
    readonly offset: number,
    /** What messages call it: its key, or the key of the list that holds it. */
    readonly name: string,
    readonly content: YamlContent,
  ) {}

  get kind(): YamlContent['kind'] {
    return this.content.kind;
  }

  /** `file:line:column`. */
  get where(): string {
    return this.source.locate(this.offset);
  }

  refuse(message: string): never {
    throw new InputError(`${this.where}: ${message}`);
  }

  /** Refuses the value as not being what `wanted` describes. */
  expected(wanted: string): never {
    const { content } = this;
    const found = content.kind === 'scalar' ? quoted(content.text) : KIND_NAMES[content.kind];
    return this.refuse(`${this.name} must be ${wanted}, but it is ${found}.`);
  }

  text(wanted = 'text'): string {
    return this.content.kind === 'scalar' ? this.content.text : this.expected(wanted);
  }

  /** One of the choices, in any letter case, and with `-` and `_` alike. */
  word<Word extends string>(choices: readonly Word[]): Word {
    const text = this.text(`one of ${choices.join(', ')}`);
    return (
      matchWord(text, choices) ??
      this.refuse(
        `${this.name} cannot be ${quoted(text)}.${didYouMean(text, choices)} The choices are ${listed(choices, 30)}.`,
      )
    );
  }

  boolean(): boolean {
    const text = this.text('true or false').toLowerCase();
    if (['true', 'yes', 'on', '1'].includes(text)) return true;
    return ['false', 'no', 'off', '0'].includes(text) ? false : this.expected('true or false');
  }

  /** The number, if this is one as it stands. */
  literal(): number | undefined {
    if (this.content.kind !== 'scalar') return undefined;
    const { text } = this.content;
    if (/^[-+]?[\d.]*\d,\d[\d.,]*([ed][-+]?\d+)?$/i.test(text)) this.refuse(commaInNumber(text));
    return parseNumber(text);
  }

  number(): number {
    return this.literal() ?? this.expected('a finite number');
  }

  integer(): number {
    const value = this.literal();
    return value !== undefined && Number.isSafeInteger(value) ? value : this.expected('a whole number');
  }

  items(): readonly YamlNode[] {
    return this.content.kind === 'list' ? this.content.items : this.expected('a list');
  }

  /** The items of a list, none for an empty value, and otherwise the value alone. */
  oneOrMany(): readonly YamlNode[] {
    if (this.content.kind === 'list') return this.content.items;
    return this.kind === 'empty' ? [] : [this];
  }

  /** The items of a list of real numbers. Unless a known length settles it, a possible decimal comma is refused. */
  numericItems(length?: number): readonly YamlNode[] {
    if (this.content.kind !== 'list') return this.expected(`a list of ${length ?? ''}${length ? ' ' : ''}numbers`);
    const { items, doubt } = this.content;
    if (items.length === length) return items;
    if (doubt) this.refuse(`${commaInNumber(doubt)} If it is two numbers, put a space after the comma.`);
    if (length !== undefined) this.refuse(`${this.name} must have ${length} numbers, but it has ${items.length}.`);
    return items;
  }

  numbers(length?: number): number[] {
    return this.numericItems(length).map((item) => item.number());
  }

  /** The entries of a mapping whose keys are the user's own names. */
  entries(): readonly YamlEntry[] {
    if (this.content.kind === 'map') return this.content.entries;
    return this.kind === 'empty' ? [] : this.expected('a mapping of keys to values');
  }

  /** The value of one key of a mapping, in any letter case, whatever other keys it has. */
  peek(key: string): YamlNode | undefined {
    const found = this.entries().find(([name]) => matchWord(name.text(), [key]));
    return found?.[1];
  }

  /** A mapping that may have only these keys, in any letter case. */
  fields<Key extends string>(keys: readonly Key[]): YamlFields<Key> {
    const values = new Map<Key, YamlNode>();
    for (const [keyNode, value] of this.entries()) {
      const text = keyNode.text();
      const key = matchWord(text, keys) ?? keyNode.refuse(unknownKey(text, this.name, keys));
      if (values.has(key)) keyNode.refuse(`"${key}" is given twice. Remove one.`);
      values.set(key, value);
    }
    return new YamlFields(this, values);
  }

  /** Gives this place to a refusal that `work` raises, or its key's place if it is a KeyError for a key of this. */
  async blame<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof InputError) || error.message.startsWith(`${this.source.path}:`)) throw error;
      return this.nodeOfKey(error instanceof KeyError ? error.key : undefined).refuse(error.message);
    }
  }

  private nodeOfKey(key: string | undefined): YamlNode {
    if (key === undefined || this.content.kind !== 'map') return this;
    return this.content.entries.find(([name]) => name.text() === key)?.[1] ?? this.peek(key) ?? this;
  }
}

/** A mapping whose keys have been checked. */
export class YamlFields<Key extends string> {
  constructor(
    readonly node: YamlNode,
    private readonly values: ReadonlyMap<Key, YamlNode>,
  ) {}

  /** The keys that were given, in the file's order. */
  keys(): Key[] {
    return [...this.values.keys()];
  }

  get(key: Key): YamlNode | undefined {
    return this.values.get(key);
  }

  require(key: Key): YamlNode {
    return this.values.get(key) ?? this.node.refuse(`${this.node.name} needs the key "${key}".`);
  }
}

/** The choice that the text names: exactly, or else the only one that differs in letter case or separators. */
export function matchWord<Word extends string>(text: string, choices: readonly Word[]): Word | undefined {
  if (choices.includes(text as Word)) return text as Word;
  const plain = (word: string): string => word.toLowerCase().replace(/[-_ ]/g, '_');
  const matches = choices.filter((choice) => plain(choice) === plain(text));
  return matches.length === 1 ? matches[0] : undefined;
}

export function commaInNumber(text: string): string {
  return `${quoted(text)} has a comma in it. Write a decimal point, and no separator for thousands.`;
}

const KIND_NAMES = { empty: 'empty', list: 'a list', map: 'a mapping' } as const;

function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

function unknownKey(key: string, owner: string, keys: readonly string[]): string {
  const hint = /^\w+[:=]\S/.test(key) ? ' A key is followed by a colon and a space.' : didYouMean(key, keys);
  return `unknown key ${quoted(key)} in ${owner}.${hint} The keys are ${listed(keys, 30)}.`;
}
