// Runs a user's file with no build step. Node 20 cannot import TypeScript, and reads .js by the nearest package.json,
// so each file is turned into CommonJS in memory, with its line numbers kept, and run by a small loader of our own.
import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { InputError } from '../../errors.js';
import { readText } from '../../formats/text.js';
import { packageFile } from '../../package-file.js';
import { isPluginFile } from './file-name.js';
import { PluginSource } from './source.js';

const RELATIVE = /^\.\.?(\/|$)/;
const REQUIRE_CALL = /\brequire\((['"])(.+?)\1\)/g;
/** Each point of a sweep runs its plug-ins afresh, but need not translate them again. */
const translations = new Map<string, { text: string; code: string }>();

/** What a plug-in exports: its default export, or else all its named ones. Each load runs the files anew. */
export async function loadModule(path: string): Promise<{ exported: unknown; source: PluginSource }> {
  if (!isPluginFile(path)) throw new InputError(`${path}: a plug-in must be a .ts or .js file.`);
  const loader = new Loader(new PluginSource(path));
  await loader.translate(resolve(path));
  const exports = loader.source.duringSetUp('failed to load', () => loader.run(resolve(path)));
  return { exported: (exports as { default?: unknown } | null)?.default ?? exports, source: loader.source };
}

class Loader {
  private readonly code = new Map<string, string>();
  private readonly modules = new Map<string, { exports: unknown }>();
  private library: unknown;

  constructor(readonly source: PluginSource) {}

  /** Prepares a file and all that it imports, since `require` cannot wait. */
  async translate(file: string): Promise<void> {
    if (this.code.has(file)) return;
    const code = await toCommonJs(file, this.source.add(file));
    this.code.set(file, code);
    for (const [, , specifier] of code.matchAll(REQUIRE_CALL)) {
      if (specifier === 'romsim') this.library ??= await import(pathToFileURL(packageFile('dist/index.js')).href);
      const imported = findUserFile(file, specifier);
      if (imported) await this.translate(imported);
    }
  }

  run(file: string): unknown {
    let module = this.modules.get(file);
    if (module) return module.exports;
    module = { exports: {} };
    this.modules.set(file, module);
    const scope = {
      module,
      exports: module.exports,
      require: (specifier: string) => this.require(file, specifier),
      __filename: file,
      __dirname: dirname(file),
      __importMeta: { url: pathToFileURL(file).href, filename: file, dirname: dirname(file) },
    };
    compileFunction(this.code.get(file) as string, Object.keys(scope), { filename: file })(...Object.values(scope));
    return module.exports;
  }

  private require(from: string, specifier: string): unknown {
    if (specifier === 'romsim' && this.library) return this.library;
    const file = findUserFile(from, specifier);
    if (file && this.code.has(file)) return this.run(file);
    const require = createRequire(from);
    try {
      require.resolve(specifier);
    } catch {
      const cure = RELATIVE.test(specifier) ? 'Check its name and folder.' : 'Install it beside the plug-in.';
      throw new Error(`cannot find "${specifier}". ${cure}`);
    }
    return require(specifier);
  }
}

async function toCommonJs(file: string, shownAs: string): Promise<string> {
  const text = readText(shownAs);
  const known = translations.get(file);
  if (known?.text === text) return known.code;
  const { transform } = await import('sucrase');
  try {
    const plain = text.replace(/\bimport\.meta\b/g, '__importMeta');
    const { code } = transform(plain, { transforms: ['typescript', 'imports'], disableESTransforms: true });
    translations.set(file, { text, code });
    return code;
  } catch (error) {
    const { loc, message } = error as Error & { loc?: { line: number; column: number } };
    const place = loc ? `${shownAs}:${loc.line}:${loc.column}` : shownAs;
    throw new InputError(`${place}: the plug-in has a syntax error: ${message.replace(/ \(\d+:\d+\)$/, '')}`);
  }
}

/** The script that a relative import names. As in TypeScript, its suffix may be left off, or be .js for .ts. */
function findUserFile(from: string, specifier: string): string | undefined {
  if (!RELATIVE.test(specifier)) return undefined;
  const path = resolve(dirname(from), specifier);
  const candidates = [
    path,
    path.replace(/js$/, 'ts'),
    ...['.ts', '.js', '/index.ts', '/index.js'].map((end) => path + end),
  ];
  return candidates.find((file) => isPluginFile(file) && existsSync(file) && statSync(file).isFile());
}
