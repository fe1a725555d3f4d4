import { InvalidArgumentError, Option } from 'commander';

/** `--set name=value`, for every command that reads a system. It gives the `set` of `loadSystem`. */
export function setOption(): Option {
  return new Option('--set <name=value>', "override one of the system's parameters; may be repeated").argParser(
    addSetting,
  );
}

function addSetting(text: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const [, name, value] = /^\s*([^=\s]+)\s*=\s*(\S.*)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write name=value, such as Fs=2000.');
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`${name} is set twice.`);
  return { ...earlier, [name]: value };
}
