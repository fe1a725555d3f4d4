import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { checkFlagsFit, kindOf } from '../file-kind.js';
import { addBodyFlags, type BodyFlags, bodyRequest } from '../flags/body-flags.js';
import { setOption } from '../flags/set-option.js';
import { examples } from '../print.js';

interface Flags extends BodyFlags {
  set?: Record<string, string>;
  json?: boolean;
}

export function define(command: Command): void {
  addBodyFlags(command)
    .description('say what a body, a system or a response holds, and whether it is sound')
    .argument('<file...>', "a body, a system, or one run's response files or their folder")
    .addOption(setOption())
    .option('--json', 'print JSON')
    .addHelpText(
      'after',
      examples(
        'romsim inspect left.ncf --mesh left-out.exo',
        'romsim inspect systems/lap-joint.yaml',
        'romsim inspect responses/lap-joint-*-resp.nc',
      ),
    )
    .action(inspect);
}

async function inspect(paths: string[], flags: Flags): Promise<void> {
  const [path] = paths;
  const kind = await kindOf(path);
  checkFlagsFit(path, kind, flags);
  if (kind === 'response') {
    return (await import('../text/inspect-response.js')).printResponseInspection(paths, flags.json);
  }
  if (paths.length > 1) {
    throw new InputError(`${path}: this is a ${kind}. Only responses can be inspected several at once.`);
  }
  if (kind === 'system') {
    return (await import('../text/inspect-system.js')).printSystemInspection(path, flags.json, flags.set);
  }
  return (await import('../text/inspect-body.js')).printBodyInspection(bodyRequest(path, flags), flags.json);
}
