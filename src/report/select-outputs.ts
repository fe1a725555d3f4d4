import { didYouMean, InputError } from '../errors.js';
import type { Response } from '../simulation/response/response.js';
import { listed } from '../wording.js';

/** The columns that the words name: each is a label (`left@21 z`), a node (`left@21`), a body, or `1:21:3`. */
export function selectOutputs({ outputs, bodies }: Response, words: readonly string[]): number[] {
  const names = outputs.map(({ label, body, node, direction }) =>
    [label, `${bodies[body - 1]}@${node}`, bodies[body - 1], `${body}:${node}:${direction}`].map((name) =>
      name.toLowerCase(),
    ),
  );
  const chosen = words.flatMap((word) => {
    const found = [...outputs.keys()].filter((k) => names[k].includes(word.toLowerCase()));
    if (found.length > 0) return found;
    const labels = outputs.map(({ label }) => label);
    throw new InputError(
      `--outputs: the response has no output "${word}".${didYouMean(word, labels)} It has: ${listed(labels)}.`,
    );
  });
  return [...new Set(chosen)];
}
