import type { Command } from 'commander';
import { BODY_OPTIONS, type BodyOption, type BodyRequest } from '../../body/request.js';
import type { KeySpec } from '../../keys.js';

export type BodyFlags = { readonly [option in BodyOption]?: string };

/** A flag for each option of a body's file. */
export function addBodyFlags(command: Command): Command {
  for (const [name, { kind, description }] of Object.entries<KeySpec>(BODY_OPTIONS)) {
    command.option(`--${name} <${kind === 'file' ? 'file' : 'text'}>`, description);
  }
  return command;
}

/** What `loadBody` takes, from a command's argument and its flags. */
export function bodyRequest(file: string, flags: BodyFlags): BodyRequest {
  const given = Object.entries(flags).filter(([name, value]) => name in BODY_OPTIONS && value !== undefined);
  return { ...Object.fromEntries(given), file };
}
