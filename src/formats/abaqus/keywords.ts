// The keyword syntax that Abaqus and CalculiX share.
import { InputError } from '../../errors.js';
import { includedPath } from '../job-files.js';
import { parseNumber, readText } from '../text.js';

export interface DataLine {
  readonly text: string;
  readonly file: string;
  readonly line: number;
}

/** A keyword and the lines that follow it. Names are in capitals, without blanks. */
export interface Block {
  readonly keyword: string;
  readonly parameters: ReadonlyMap<string, string>;
  readonly header: DataLine;
  readonly data: DataLine[];
  /** The `**` lines, without their stars. */
  readonly comments: DataLine[];
}

export function readBlocks(path: string): Block[] {
  const blocks: Block[] = [];
  appendBlocks([path], blocks);
  return blocks;
}

/** An included file may carry on with the data of the keyword before it. */
function appendBlocks(chain: readonly string[], blocks: Block[]): void {
  const file = chain[chain.length - 1];
  const lines = readText(file).split('\n');
  for (let k = 0; k < lines.length; k++) {
    let text = lines[k].trim();
    const line = k + 1;
    if (text.startsWith('**')) blocks.at(-1)?.comments.push({ text: text.slice(2).trim(), file, line });
    else if (text.startsWith('*')) {
      while (text.endsWith(',') && /^\s*[a-z][^,]*=/i.test(lines[k + 1] ?? '')) text += lines[++k].trim();
      const block = openBlock({ text, file, line });
      if (block.keyword !== 'INCLUDE') blocks.push(block);
      const input = block.parameters.get('INPUT');
      if (input !== undefined && /^(INCLUDE|NODE|NSET|MATRIX)$/.test(block.keyword)) {
        appendBlocks([...chain, includedPath(input, chain, `${file}:${line}`)], blocks);
      }
    } else if (text !== '') blocks.at(-1)?.data.push({ text, file, line });
  }
}

function openBlock(header: DataLine): Block {
  const canonical = (name: string): string => name.replace(/\s/g, '').toUpperCase();
  const [keyword = '', ...settings] = header.text.slice(1).match(/(?:"[^"]*"|[^,])+/g) ?? [];
  const parameters = settings.map((setting): [string, string] => {
    const [name, ...value] = setting.split('=');
    const text = value.join('=').trim();
    return [canonical(name), text.replace(/^"(.*)"$/, '$1')];
  });
  return { keyword: canonical(keyword), parameters: new Map(parameters), header, data: [], comments: [] };
}

export function refusal({ file, line }: DataLine, message: string): InputError {
  return new InputError(`${file}:${line}: ${message}`);
}

/** A comma at the end of a line starts no field. */
export function fieldsOf({ text }: DataLine): string[] {
  const fields = text.split(',').map((field) => field.trim());
  while (fields.at(-1) === '') fields.pop();
  return fields;
}

/** A blank field is 0. */
export function numbersOf(line: DataLine): number[] {
  return fieldsOf(line).map((field) => {
    const value = field === '' ? 0 : parseNumber(field);
    if (value === undefined) throw refusal(line, `"${field.slice(0, 30)}" is not a number. Part numbers with commas.`);
    return value;
  });
}

export function integersOf(line: DataLine): number[] {
  const values = numbersOf(line);
  if (!values.every(Number.isSafeInteger)) throw refusal(line, 'this line should hold whole numbers only.');
  return values;
}
