import { InputError } from '../../errors.js';

/** The options that would undo the sweep's own, with what to use instead. */
const RESERVED: readonly (readonly [RegExp, string])[] = [
  [/^(--array(=|$)|-a)/, 'the sweep makes the array. Shape it with --points-per-task and --max-running'],
  [/^--wrap(=|$)/, 'the sweep writes the script'],
  [/^(--wait|-W)$/, 'the sweep does its own waiting, unless it is given --no-wait'],
  [/^(--test-only|--quiet|-Q)$/, "the sweep needs the job's number"],
];

/** The words of one `--sbatch`, split as a shell would, but with nothing expanded and `--comment=two words` kept whole. */
export function splitOptions(text: string): string[] {
  const words: string[] = [];
  for (const [token] of text.matchAll(/(?:"[^"]*"|'[^']*'|\S)+/g)) {
    const word = token.replace(/"([^"]*)"|'([^']*)'/g, '$1$2');
    if (!token.startsWith('-') && /^--[^=]+=/.test(words.at(-1) ?? '')) words[words.length - 1] += ` ${word}`;
    else words.push(word);
  }
  return words;
}

export function checkOptions(words: readonly string[]): void {
  for (const [k, word] of words.entries()) {
    const reason = RESERVED.find(([pattern]) => pattern.test(word))?.[1];
    if (reason) throw new InputError(`${word} cannot be passed on to sbatch: ${reason}.`);
    // sbatch would take a word that belongs to no option for the script.
    if (!word.startsWith('-') && !/^-[^=]+$/.test(words[k - 1] ?? '')) {
      throw new InputError(`"${word}" is not an option of sbatch. Write them in full, such as --sbatch=--time=30.`);
    }
  }
}
