import { type Command, InvalidArgumentError } from 'commander';
import { inspectBody } from '../../analysis/inspect-body.js';
import type { Body } from '../../body/body.js';
import { nodesetLabel } from '../../body/coordinates.js';
import { type KeptNodes, nodesToKeep } from '../../body/kept-nodes.js';
import { loadBody } from '../../body/load.js';
import { saveBody } from '../../body/save.js';
import { listed } from '../../wording.js';
import { checkBodyOutput, defaultBodyOutput } from '../body-output.js';
import { addBodyFlags, type BodyFlags, bodyRequest } from '../flags/body-flags.js';
import { repeatable } from '../flags/values.js';
import { examples, printResult, table, warn } from '../print.js';
import { nodesetsText, summaryRows } from '../text/inspect-body.js';

interface ImportFlags extends BodyFlags {
  readonly output?: string;
  readonly keep?: readonly number[];
  readonly force?: boolean;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .description('make a body file from a reduced model')
    .argument('<file>', 'a Sierra/SD, Nastran, Abaqus, CalculiX, MATLAB or YAML model')
    .option('-o, --output <file>', 'the body file (default: beside the model, with the suffix .nc)');
  addBodyFlags(command)
    .option(
      '--keep <nodes>',
      'interior nodes to keep from a mesh too large to keep whole, such as 12,40,41',
      repeatable(nodeIds),
    )
    .option('--force', 'replace an output file that is not a body file')
    .option('--json', 'print the summary as JSON')
    .addHelpText('after', examples('romsim import bracket.ncf --mesh bracket-out.exo -o bodies/bracket.nc'))
    .action(importBody);
}

async function importBody(file: string, flags: ImportFlags): Promise<void> {
  const request = bodyRequest(file, flags);
  const output = flags.output ?? defaultBodyOutput(file);
  const body = await loadBody(request, warn);
  await checkBodyOutput(output, request, flags.force);
  const kept = nodesToKeep(body, flags.keep);
  const inspection = inspectBody(narrowed(body, kept));
  await saveBody(output, body, kept.nodes);
  warnOfShapes(kept);
  printResult(flags.json, { ...inspection, output }, () =>
    [`Imported ${file} as ${output}`, table(summaryRows(inspection)), '', nodesetsText(inspection)].join('\n'),
  );
  for (const warning of inspection.warnings) warn(`${file}: ${warning}`);
}

function nodeIds(text: string): number[] {
  const words = text.split(/[\s,]+/).filter(Boolean);
  if (!words.every((word) => /^\d+$/.test(word))) throw new InvalidArgumentError('Give node ids, such as 12,40,41.');
  return words.map(Number);
}

/** The body as its file will hold it. */
function narrowed(body: Body, { nodes }: KeptNodes): Body {
  const kept = new Set(nodes);
  const recovery = body.recovery && { ...body.recovery, has: (node: number) => kept.has(node), nodes: () => [...kept] };
  return { ...body, recovery };
}

function warnOfShapes({ nodes, available, leftOut }: KeptNodes): void {
  if (nodes.length === available) return;
  const sets = leftOut.length > 0 ? `, except ${listed(leftOut.map(nodesetLabel))}, whose nodes are too many` : '';
  warn(
    `the shapes of all ${available} nodes would make too large a file, so only ${nodes.length} are kept: those in ` +
      `nodesets${sets}. To load or watch another node, name it with --keep, or give the model and its mesh to the system.`,
  );
}
