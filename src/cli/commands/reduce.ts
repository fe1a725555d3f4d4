import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Body } from '../../body/body.js';
import { boundaryIndices, boundaryNodes, nodesetLabel } from '../../body/coordinates.js';
import type { ModeChoice } from '../../body/reduce/interior.js';
import { loadModel } from '../../body/reduce/load-model.js';
import { type Reduction, reduceModel } from '../../body/reduce/reduce.js';
import { saveBody } from '../../body/save.js';
import { InputError } from '../../errors.js';
import { parseNumber } from '../../formats/text.js';
import { brief, counted, listed } from '../../wording.js';
import { checkBodyOutput, defaultBodyOutput } from '../body-output.js';
import { addBodyFlags, type BodyFlags, bodyRequest } from '../flags/body-flags.js';
import { examples, printResult, table, warn } from '../print.js';

interface ReduceFlags extends BodyFlags {
  readonly boundary: string[];
  readonly outputs?: string[];
  readonly modes?: number;
  readonly maxFrequency?: number;
  readonly compare?: number;
  readonly output?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

const NODES_HELP = `
Nodes are nodeset names, set:NUMBER, ids and ranges such as 10-40, with commas between, or a box between two corners,
box:X,Y,Z,X,Y,Z. Start a choice with NAME= to make it a nodeset of the body.`;

export function define(command: Command): void {
  command
    .description('make a Craig-Bampton body from full matrices')
    .argument('<file>', "CalculiX's .sti, a DMIG, OP4 or MAT file, a Matrix Market stiffness, or a YAML body")
    .requiredOption('--boundary <nodes...>', 'the nodes that joints, contact and supports will act on')
    .option('--outputs <nodes...>', 'interior nodes to load or watch')
    .addOption(
      new Option('--modes <count>', 'keep this many fixed-interface modes').argParser(count).conflicts('maxFrequency'),
    )
    .option('--max-frequency <Hz>', 'keep every fixed-interface mode below this frequency', frequency)
    .option('--compare <count>', 'how many frequencies to check against the full model (default: 10 to 20)', count)
    .option('-o, --output <file>', 'the body file (default: beside the model, with the suffix .nc)');
  addBodyFlags(command)
    .option('--force', 'replace an output file that is not a body file')
    .option('--json', 'print the summary as JSON')
    .addHelpText('after', NODES_HELP)
    .addHelpText(
      'after',
      examples(
        'romsim reduce beam.sti --mesh beam.inp --boundary ROOT,JOINT --outputs TIP --modes 20 -o bodies/beam.nc',
        'romsim reduce model.yaml --boundary root=box:0,0,0,0,1,1 --max-frequency 5000',
      ),
    )
    .action(reduce);
}

function count(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

function frequency(text: string): number {
  const value = parseNumber(text) ?? 0;
  if (value <= 0 || value > 1e100) throw new InvalidArgumentError('Give a positive number.');
  return value;
}

function modeChoice({ modes, maxFrequency }: ReduceFlags): ModeChoice {
  if (modes !== undefined) return { count: modes };
  if (maxFrequency !== undefined) return { frequency: maxFrequency };
  throw new InputError('Say which modes to keep, with --modes COUNT or --max-frequency HZ.');
}

async function reduce(file: string, flags: ReduceFlags): Promise<void> {
  const request = bodyRequest(file, flags);
  const options = { ...flags, modes: modeChoice(flags) };
  const output = flags.output ?? defaultBodyOutput(file);
  await checkBodyOutput(output, request, flags.force);
  const model = await loadModel(request, warn);
  if (/^[\d,]+$/.test(output) || model.nodesets.some(({ name }) => name?.toLowerCase() === output.toLowerCase())) {
    throw new InputError(`--output names the body file. For output nodes, write --outputs ${output}.`);
  }
  const reduction = reduceModel(model, options, warn);
  const { body, ...frequencies } = reduction;
  await saveBody(output, body, body.recovery?.nodes() ?? []);
  const sizes = {
    fullCoordinates: model.K.size,
    coordinates: body.K.rows,
    boundaryCoordinates: boundaryIndices(body).length,
  };
  const nodesets = body.nodesets.map(({ number, name, nodes }) => ({ number, name, size: nodes.length }));
  printResult(flags.json, { output, ...sizes, ...frequencies, errors: errorsOf(reduction), nodesets }, () =>
    [`Reduced ${file} to ${output}`, summary(model.K.size, body, reduction), '', comparison(reduction)].join('\n'),
  );
}

function errorsOf({ reducedFrequencies, fullFrequencies }: Reduction): number[] {
  return reducedFrequencies.map((reduced, k) => reduced / fullFrequencies[k] - 1);
}

function summary(fullSize: number, body: Body, { fixedFrequencies, rigidModes }: Reduction): string {
  const top = fixedFrequencies.at(-1);
  return table([
    ['Coordinates', `${body.K.rows}, from ${fullSize}`],
    [
      'Boundary',
      `${counted(boundaryIndices(body).length, 'coordinate')} on ${counted(boundaryNodes(body).length, 'node')}`,
    ],
    [
      'Kept modes',
      top === undefined
        ? 'none'
        : `${fixedFrequencies.length}, from ${brief(fixedFrequencies[0])} to ${brief(top)} Hz with the boundary held`,
    ],
    ['Output nodes', String(body.recovery?.nodes().length ?? 0)],
    ['Nodesets', listed(body.nodesets.map(nodesetLabel), 20)],
    ['Rigid modes', String(rigidModes)],
  ]);
}

function comparison(reduction: Reduction): string {
  const { reducedFrequencies, fullFrequencies, rigidModes } = reduction;
  const rows = errorsOf(reduction).map((error, k) => [
    String(rigidModes + k + 1),
    brief(fullFrequencies[k], 7),
    brief(reducedFrequencies[k], 7),
    `${Math.abs(100 * error).toFixed(4)}%`,
  ]);
  if (rows.length === 0) return 'No frequencies were compared.';
  return `Frequencies with the boundary free\n${table([['Mode', 'Full, Hz', 'Reduced, Hz', 'Error'], ...rows])}`;
}
