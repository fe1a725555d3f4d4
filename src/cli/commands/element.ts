import { type Command, Option } from 'commander';
import { type CycleResult, driveCycles, drivePath } from '../../analysis/drive-law.js';
import type { Law } from '../../elements/law.js';
import { createLaw, findLaw, LAWS, type LawDefinition } from '../../elements/library.js';
import { isPluginFile } from '../../elements/plugins/file-name.js';
import { InputError } from '../../errors.js';
import { describeRange } from '../../keys.js';
import { LIMITS } from '../../limits.js';
import { brief } from '../../wording.js';
import { readAmplitudes, readList, readOption, readSettings } from '../flags/element-arguments.js';
import { repeatable } from '../flags/values.js';
import { examples, printResult, table, warn } from '../print.js';

interface Options {
  json?: boolean;
  loop?: boolean;
  set?: string[];
  params?: string;
  path?: string;
  speed?: string;
  amplitude?: string;
  frequency?: string;
  mean?: string;
  cycles?: string;
  normalForce?: string;
}

/** A law that is ready to be driven, and the fields that start its JSON. */
interface Specimen {
  readonly law: Law;
  readonly normalForce?: number;
  readonly heading: object;
}

export function define(command: Command): void {
  const forCycles = (flags: string, help: string): Option => new Option(flags, help).conflicts(['path', 'speed']);
  command
    .description('List the force laws, or drive one along a path or through cycles to check its parameters.')
    .argument('[law]', "a law's name or number, or a plug-in's file; alone, it shows the keys")
    .argument('[keys...]', 'its keys, each as key=value')
    .option('--set <key=value>', 'another way to give a key', repeatable(String))
    .option('--params <list>', "the manual's parameter array, in place of keys")
    .option('--path <list>', 'displacements to visit in turn, from rest at zero; contact closes at negative ones')
    .option('--speed <number>', 'the speed along the path (default: 1)')
    .addOption(forCycles('--amplitude <list>', 'amplitudes of sinusoidal cycles, or LOW:HIGH[:COUNT] in equal ratios'))
    .addOption(forCycles('--frequency <number>', 'cycles per unit time (default: 1)'))
    .addOption(forCycles('--mean <number>', 'the displacement at the middle of a cycle (default: 0)'))
    .addOption(forCycles('--cycles <count>', 'how many cycles to run, reporting the last (default: until they repeat)'))
    .addOption(forCycles('--loop', 'also give force against displacement around the last cycle'))
    .option('--normal-force <number>', 'the compression, for a law with Fn=normal')
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      examples(
        'romsim element',
        'romsim element iwan Fs=4000 Kt=1.5e7 chi=-0.5 beta=0.005 --amplitude 1e-6:1e-3',
        'romsim element hertz E=1e11 R=5e-3 --path -1e-5,-1e-4,0',
        'romsim element nlelements/bouc-wen.ts k=1e6 uy=1e-4 --amplitude 3e-4 --loop --json',
      ),
    )
    .action(element);
}

async function element(type: string | undefined, keys: string[], options: Options): Promise<void> {
  const settings = [...keys, ...(options.set ?? [])];
  const isDriven = settings.length > 0 || Object.keys(options).some((option) => option !== 'json');
  if (type === undefined) {
    if (isDriven) throw new InputError('Name the law to drive. `romsim element` alone lists them.');
    return printResult(options.json, { laws: LAWS.map(outline) }, () => LAWS.map(describeLaw).join('\n\n'));
  }
  const definition = isPluginFile(type)
    ? await (await import('../../elements/plugins/law-plugin.js')).loadLawPlugin(type)
    : findLaw(type);
  if (!isDriven) return printResult(options.json, outline(definition), () => describeLaw(definition));

  const given = await readSettings(definition.keys, settings);
  if (options.params !== undefined) given.params = await readList('--params', options.params);
  const { law, values } = createLaw(definition, given, { warn });
  const normalForce = await readOption('--normal-force', options.normalForce, { min: 0 });
  if (Boolean(law.usesNormalForce) !== (normalForce !== undefined)) {
    const problem = law.usesNormalForce ? 'uses the normal force: give' : 'takes no normal force here: remove';
    throw new InputError(`${definition.name} ${problem} --normal-force.`);
  }
  const specimen = { law, normalForce, heading: { law: definition.name, values } };
  if (options.path !== undefined) return followPath(specimen, options.path, options);
  if (options.amplitude !== undefined) return runCycles(specimen, options.amplitude, options);
  throw new InputError('Say how to drive the law: --amplitude 1e-6:1e-3 for cycles, or --path 1e-4,-1e-4,0.');
}

async function followPath({ law, normalForce, heading }: Specimen, text: string, options: Options): Promise<void> {
  const speed = await readOption('--speed', options.speed, { above: 0 });
  const result = drivePath(law, await readList('--path', text), { speed, normalForce });
  const { u, force, secantStiffness, tangentStiffness, work } = result;
  const { touchesAt } = law;
  if (touchesAt !== undefined && u.every((displacement) => displacement >= touchesAt)) {
    warn(`the contact stays open, since it closes where u falls below ${brief(touchesAt)}. Give depths as negative u.`);
  }
  printResult(options.json, { ...heading, ...result }, () =>
    columns({ u, force, 'secant stiffness': secantStiffness, 'tangent stiffness': tangentStiffness, work }),
  );
}

async function runCycles({ law, normalForce, heading }: Specimen, text: string, options: Options): Promise<void> {
  const drive = {
    normalForce,
    frequency: await readOption('--frequency', options.frequency, { above: 0 }),
    mean: await readOption('--mean', options.mean, {}),
    cycles: await readOption('--cycles', options.cycles, { integer: true, min: 1, max: LIMITS.drivenCycles }),
  };
  const results = (await readAmplitudes(text)).map((amplitude) => driveCycles(law, amplitude, drive));
  const unsteady = results.find(({ steady }) => !steady);
  if (unsteady && drive.cycles === undefined) {
    warn(`at amplitude ${brief(unsteady.amplitude)}, the loop was still changing after ${unsteady.cycles} cycles.`);
  }
  const each = <Key extends keyof CycleResult>(key: Key): CycleResult[Key][] => results.map((result) => result[key]);
  const figures = ['amplitude', 'force', 'secantStiffness', 'dissipation', 'lossFactor', 'cycles'] as const;
  const labels = ['amplitude', 'peak force', 'secant stiffness', 'dissipation a cycle', 'loss factor', 'cycles'];
  const loops = options.loop ? each('loop') : undefined;
  printResult(options.json, { ...heading, ...Object.fromEntries(figures.map((key) => [key, each(key)])), loops }, () =>
    [Object.fromEntries(figures.map((key, k) => [labels[k], each(key)])), ...(loops ?? [])].map(columns).join('\n\n'),
  );
}

function columns(named: Readonly<Record<string, readonly number[]>>): string {
  const lists = Object.values(named);
  const rows = lists[0].map((_, k) => lists.map((list) => (Number.isFinite(list[k]) ? brief(list[k], 7) : '-')));
  return table([Object.keys(named), ...rows], '');
}

function outline({ name, description, number, params, keys }: LawDefinition): object {
  return { name, description, number, params, keys };
}

function describeLaw({ name, description, number, params = [], keys }: LawDefinition): string {
  const rows = Object.entries(keys).map(([key, spec]) => {
    const need = spec.default !== undefined ? `; default ${spec.default}` : '';
    return [key, `${spec.description} (${describeRange(spec)}${need})`];
  });
  const manual = number === undefined ? [] : [`  By number: {type: ${number}, params: [${params.join(', ')}]}`];
  return [`${name}: ${description}`, ...(rows.length > 0 ? [table(rows)] : []), ...manual].join('\n');
}
