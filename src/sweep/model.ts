import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { Body } from '../body/body.js';
import { AnalysisError, InputError, type Warn } from '../errors.js';
import { readBytes, readText } from '../formats/text.js';
import { parseYaml, type YamlNode } from '../formats/yaml.js';
import { readResponse } from '../simulation/response/read.js';
import { recordSystem } from '../simulation/response/system-record.js';
import { RunPlan } from '../simulation/run-plan.js';
import { startTransient } from '../simulation/transient.js';
import { type BodyCache, openSystem, systemFrom } from '../system/load.js';
import { checkKind } from '../system/reading/assemble.js';
import { checkOverrides, type ParameterOverrides } from '../system/reading/parameters.js';
import type { SystemSource } from '../system/reading/sources.js';
import { recording } from '../system/reading/sources.js';
import type { System } from '../system/system.js';
import type { Identity, Setting } from './study.js';

/** A system file that is read once, with its bodies and their modes, and assembled afresh for each point. */
export class Model {
  /** The names that it declares. */
  readonly parameters: readonly string[];
  private readonly root: YamlNode;
  private readonly textDigest: string;
  private readonly bodyDigests = new WeakMap<Body, string>();

  private constructor(
    private readonly source: SystemSource,
    private readonly cache: BodyCache,
  ) {
    this.root = parseYaml(source.text, source.path);
    checkKind(this.root);
    this.parameters = (this.root.peek('parameters')?.entries() ?? []).map(([key]) => key.text());
    this.textDigest = digestOf(JSON.stringify([plainContent(this.root), source.set]));
  }

  static async open(path: string): Promise<Model> {
    const cache: BodyCache = new Map();
    return new Model(await openSystem(path, cache), cache);
  }

  async load(setting: Setting, point: ParameterOverrides, warn: Warn): Promise<{ system: System; identity: Identity }> {
    const { sources, copies } = recording(this.source.sources);
    const options = { set: { ...setting.set, ...point }, solver: setting.solver, cache: this.cache, warn };
    const system = await systemFrom({ ...this.source, sources }, options);
    const { plugins, initial } = system;
    const inputs = [
      ['the system file', this.textDigest],
      ...[...copies.bodies].map(([request, body]) => [bodyTitle(request), this.digestBody(body)]),
      ...[...copies.matrices].map(([name, { data }]) => [`the matrix "${name}"`, digestOf(data)]),
      ...[...copies.data].map(([name, bytes]) => [`the table "${name}"`, digestOf(bytes)]),
      ...plugins.map((path, k) => [`plug-in ${k + 1}, "${basename(path)}",`, digestOf(readText(path))]),
      ...(initial.from ? [['the response that it starts from', digestOf(readBytes(initial.from))]] : []),
    ];
    return { system, identity: { name: system.name, inputs: Object.fromEntries(inputs) } };
  }

  /**
   * Refuses what would fail at every point. A system is sound if it can start at any one of the trial points, or with
   * its own values, since a fault that comes and goes with the values belongs to a point.
   */
  async examine(setting: Setting, trials: readonly ParameterOverrides[], warn: Warn): Promise<Identity> {
    checkOverrides(this.root, Object.keys(trials[0]), this.parameters, warn);
    let refusal: InputError | undefined;
    for (const point of [trials[0], {}, ...trials.slice(1)]) {
      try {
        const { system, identity } = await this.load(setting, point, warn);
        await tryToStart(system);
        return identity;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refusal ??= error;
      }
    }
    throw refusal;
  }

  private digestBody(body: Body): string {
    const known = this.bodyDigests.get(body) ?? digestOf(JSON.stringify(body, digestArrays));
    this.bodyDigests.set(body, known);
    return known;
  }
}

/** The checks that a run makes before its first step. */
async function tryToStart(system: System): Promise<void> {
  const { from, time } = system.initial;
  const begin = from === undefined ? time : (await readResponse(from)).checkpoint.time;
  new RunPlan(system, recordSystem(system), begin, begin);
  try {
    if (from === undefined) startTransient(system);
  } catch (error) {
    if (!(error instanceof AnalysisError)) throw error;
  }
}

/** Without comments and layout, which may change freely. */
function plainContent({ content }: YamlNode): unknown {
  if (content.kind === 'map') return content.entries.map((entry) => entry.map(plainContent));
  if (content.kind === 'list') return content.items.map(plainContent);
  return content.kind === 'scalar' ? content.text : null;
}

function bodyTitle(request: string): string {
  return `the body "${Object.values(JSON.parse(request)).join(', ')}"`;
}

/** A body's own path is left out, since it follows the folder that the command is given in. */
function digestArrays(key: string, value: unknown): unknown {
  if (value instanceof Map) return [...value];
  if (key === 'source' || key === 'recovery') return undefined;
  return ArrayBuffer.isView(value) ? digestOf(value as NodeJS.ArrayBufferView) : value;
}

function digestOf(content: string | NodeJS.ArrayBufferView): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 16);
}
