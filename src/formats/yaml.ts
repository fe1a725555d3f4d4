import { type Alias, type Document, isAlias, isMap, isScalar, isSeq, type Node, type Pair, parseDocument } from 'yaml';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { expandTabs, readText } from './text.js';
import { commaInNumber, type YamlContent, type YamlEntry, YamlNode, type YamlSource } from './yaml-node.js';

export { matchWord, type YamlEntry, YamlFields, YamlNode } from './yaml-node.js';

export function readYaml(path: string): YamlNode {
  return parseYaml(readText(path), path);
}

/** The document in `text` as located nodes, with aliases and merge keys resolved. */
export function parseYaml(text: string, path: string): YamlNode {
  if (text.length > LIMITS.yamlCharacters) {
    throw new InputError(
      `${path}: a YAML file may have at most ${LIMITS.yamlCharacters} characters. Move large matrices and tables to files of their own.`,
    );
  }
  const lines = text.replace(/\r\n?/g, '\n').replace(/\u00a0/g, ' ');
  if (!/^[ -]*\t/m.test(lines)) return convert(lines, lines, path);

  // YAML forbids tabs in indentation. They are accepted where every usual width that parses means the same.
  const readings: YamlNode[] = [];
  let refusal: unknown;
  for (const width of [2, 4, 8]) {
    try {
      const expanded = lines.replace(/^[ \t-]+/gm, (indent) => expandTabs(indent, width));
      readings.push(convert(expanded, lines, path));
    } catch (error) {
      refusal ??= error;
    }
  }
  if (readings.length === 0) throw refusal;
  if (readings.some((reading) => outline(reading) !== outline(readings[0]))) {
    const where = locator(lines, lines, path).locate(lines.search(/^[ -]*\t/m));
    throw new InputError(`${where}: tabs and spaces are mixed, so the nesting is unclear. Indent with spaces.`);
  }
  return readings[0];
}

/** The content as text, which is equal for nodes that mean the same. */
export function outline({ content }: YamlNode): string {
  if (content.kind === 'list') return `[${content.items.map(outline)}]`;
  if (content.kind === 'map') return `{${content.entries.flat().map(outline)}}`;
  return content.kind === 'scalar' ? content.text.replace(/\s+/g, ' ') : '';
}

/** Offsets are into `parsed`, and columns count in `original`, which differs only in its indentation. */
function locator(parsed: string, original: string, path: string): YamlSource {
  return {
    path,
    locate(offset: number): string {
      const before = parsed.slice(0, offset).split('\n');
      const row = before.length - 1;
      const widened = parsed.split('\n', row + 1)[row].length - original.split('\n', row + 1)[row].length;
      return `${path}:${row + 1}:${Math.max(1, before[row].length + 1 - widened)}`;
    },
  };
}

const SYNTAX_ADVICE: Readonly<Record<string, string>> = {
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts an escape. Use forward slashes, or single quotes.',
  BLOCK_AS_IMPLICIT_KEY:
    'this is not valid YAML. Check the indentation here and on the next line, and quote any text that holds a colon.',
  MULTIPLE_DOCS: 'a second YAML document starts here. Keep one to a file.',
  RESOURCE_EXHAUSTION: `lists and mappings may be nested at most ${LIMITS.yamlDepth} deep.`,
};

function convert(text: string, original: string, path: string): YamlNode {
  const source = locator(text, original, path);
  // The library's own check for repeated keys takes quadratic time.
  const document: Document = parseDocument(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
  const [error] = document.errors;
  if (error) {
    const advice = SYNTAX_ADVICE[error.code] ?? `this is not valid YAML: ${error.message.slice(0, 200)}.`;
    throw new InputError(`${source.locate(error.pos[0])}: ${advice}`);
  }
  return new Converter(text, source).node(document.contents, 'the file', 0, 0);
}

/** An anchored node, with the values and levels that each alias of it adds. */
interface Anchored {
  readonly node: YamlNode;
  readonly values: number;
  readonly levels: number;
}

class Converter {
  private readonly anchors = new Map<string, Anchored>();
  private values = 0;
  private deepest = 0;

  constructor(
    private readonly text: string,
    private readonly source: YamlSource,
  ) {}

  node(parsed: unknown, name: string, nearby: number, depth: number): YamlNode {
    const { range, anchor, tag } = (parsed ?? {}) as Partial<Node>;
    const offset = range?.[0] ?? nearby;
    if (tag && !tag.startsWith('tag:yaml.org')) this.refuse(offset, `the tag ${tag} has no meaning here. Remove it.`);
    if (isAlias(parsed)) return this.alias(parsed, name, offset, depth);
    const [valuesBefore, deepestBefore] = [this.values, this.deepest];
    this.deepest = 0;
    this.count(1, depth, offset);
    const node = new YamlNode(this.source, offset, name, this.content(parsed, name, offset, depth));
    if (anchor) this.anchors.set(anchor, { node, values: this.values - valuesBefore, levels: this.deepest - depth });
    this.deepest = Math.max(this.deepest, deepestBefore);
    return node;
  }

  private alias({ source: anchor }: Alias, name: string, offset: number, depth: number): YamlNode {
    const target =
      this.anchors.get(anchor) ?? this.refuse(offset, `no anchor &${anchor} is complete before this alias.`);
    this.count(target.values, depth + target.levels, offset);
    return new YamlNode(this.source, offset, name, target.node.content);
  }

  private count(values: number, depth: number, offset: number): void {
    this.values += values;
    this.deepest = Math.max(this.deepest, depth);
    if (depth > LIMITS.yamlDepth) this.refuse(offset, SYNTAX_ADVICE.RESOURCE_EXHAUSTION);
    if (this.values > LIMITS.yamlValues) {
      this.refuse(offset, `a YAML file may hold at most ${LIMITS.yamlValues} values, with its aliases written out.`);
    }
  }

  private content(parsed: unknown, name: string, offset: number, depth: number): YamlContent {
    if (isMap(parsed)) return { kind: 'map', entries: this.entries(parsed.items, offset, depth) };
    if (isSeq(parsed)) {
      const items = parsed.items.map((item) => this.node(item, `an entry of ${name}`, offset, depth + 1));
      const doubt =
        parsed.flow && items.every(({ kind }) => kind === 'scalar') ? this.doubtfulComma(parsed) : undefined;
      return { kind: 'list', items, doubt };
    }
    if (!isScalar(parsed)) return { kind: 'empty' };
    const text = (parsed.source ?? '').trim();
    const isNull = parsed.type === 'PLAIN' && /^(|~|null)$/i.test(text);
    return isNull ? { kind: 'empty' } : { kind: 'scalar', text };
  }

  private entries(pairs: readonly Pair[], offset: number, depth: number): YamlEntry[] {
    const own = new Map<string, YamlEntry>();
    const merged: YamlEntry[] = [];
    for (const pair of pairs) {
      const key = this.node(pair.key, 'a key', offset, depth + 1);
      const name = key.text('a name');
      if (pair.value === null) this.refuseSplitNumber(key);
      const value = this.node(pair.value, name, key.offset, depth + 1);
      const earlier = own.get(name)?.[0];
      if (earlier) key.refuse(`"${name}" is given twice, here and at ${earlier.where}. Remove one, or join them.`);
      if (name !== '<<') own.set(name, [key, value]);
      else for (const base of value.oneOrMany()) for (const entry of base.entries()) merged.push(entry);
    }
    for (const entry of merged) if (!own.has(entry[0].text())) own.set(entry[0].text(), entry);
    return [...own.values()];
  }

  /** In `{k: 1,5}` YAML sees k: 1, and a key 5 with no value. */
  private refuseSplitNumber(key: YamlNode): void {
    const whole = /[-+]?[\d.]*\d,$/.exec(this.text.slice(Math.max(0, key.offset - 40), key.offset));
    if (whole && /^\d/.test(key.text())) {
      this.refuse(key.offset - whole[0].length, commaInNumber(whole[0] + key.text()));
    }
  }

  /** A comma between digits is doubtful where other commas of the list have a space, or a leading zero follows it. */
  private doubtfulComma({ range }: Node): string | undefined {
    const list = this.text.slice(range?.[0], range?.[1]).replace(/#.*/g, '');
    const candidates = /, +[^\s\]]/.test(list)
      ? /[[\s]([-+]?\d+,\d+(?:[ed][-+]?\d+)?)(?=\s|\]|,\s)/i
      : /[[\s,]([-+]?\d+,0\d+)/;
    return candidates.exec(list)?.[1];
  }

  private refuse(offset: number, message: string): never {
    throw new InputError(`${this.source.locate(offset)}: ${message}`);
  }
}
