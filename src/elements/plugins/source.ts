import { basename, dirname, join, relative, resolve } from 'node:path';
import { inspect } from 'node:util';
import { AnalysisError, InputError, KeyError } from '../../errors.js';
import { brief, listed } from '../../wording.js';

/** What a plug-in was given when it failed. */
export type Inputs = Readonly<Record<string, number | ArrayLike<number>>>;

/** A plug-in's files, and the wording of its failures, which name the line where they can. */
export class PluginSource {
  readonly name: string;
  /** Each file's full path, as stack traces give it, with the path by which the user knows it. */
  private readonly files = new Map<string, string>();

  constructor(readonly path: string) {
    this.name = basename(path);
  }

  /** Records one of its files, and returns the path for messages. */
  add(file: string): string {
    const shown = join(dirname(this.path), relative(dirname(resolve(this.path)), file));
    this.files.set(file, shown);
    return shown;
  }

  refusal(problem: string): InputError {
    return new InputError(`${this.path}: ${problem}`);
  }

  /** Runs the plug-in's code before the analysis, when whatever it throws is a refusal of the input. */
  duringSetUp<T>(failure: string, action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (error instanceof KeyError) throw error;
      throw new InputError(`${this.placeOf(error)}: the plug-in ${failure}: ${describeThrown(error)}`);
    }
  }

  threw(error: unknown, t: number, inputs: Inputs = {}): AnalysisError {
    return new AnalysisError(`${this.placeOf(error)}: the plug-in threw ${when(t, inputs)}: ${describeThrown(error)}`);
  }

  /** For an answer that cannot be used. `deed` reads like "gave force = NaN". */
  misbehaved(deed: string, t: number, inputs: Inputs = {}, cure = ''): AnalysisError {
    return new AnalysisError(`${this.path}: the plug-in ${deed} ${when(t, inputs)}. ${cure}`.trimEnd());
  }

  /** The innermost line of the plug-in's own files in the error's stack. */
  private placeOf(error: unknown): string {
    for (const frame of String((error as Error | undefined)?.stack).split('\n')) {
      for (const [file, shown] of this.files) {
        const line = frame.split(`${file}:`)[1]?.match(/^\d+/);
        if (line) return `${shown}:${line[0]}`;
      }
    }
    return this.path;
  }
}

/** A value that a plug-in gave, short enough for a message. */
export function describeValue(value: unknown): string {
  if (value instanceof Promise) return 'a promise (a plug-in cannot be async)';
  return inspect(value, { depth: 1, maxArrayLength: 4, maxStringLength: 40, breakLength: Infinity });
}

function describeThrown(error: unknown): string {
  if (!(error instanceof Error)) return typeof error === 'string' ? error : describeValue(error);
  return ['Error', 'InputError', 'AnalysisError'].includes(error.name)
    ? error.message
    : `${error.name}: ${error.message}`;
}

function when(t: number, inputs: Inputs): string {
  const shown = Object.entries(inputs).map(([name, value]) => {
    if (typeof value === 'number') return `${name} = ${brief(value, 9)}`;
    const entries = Array.from(value, (entry) => brief(entry));
    return `${name} = [${listed(entries, 12)}]`;
  });
  return `at t = ${brief(t, 9)}${shown.length > 0 ? `, with ${shown.join(', ')}` : ''}`;
}
