import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { packageFile } from '../package-file.js';
import type { Block, Page } from './content.js';

/** A page with more values than this holds them in single precision, which halves it. */
const DOUBLE_PRECISION_VALUES = 500_000;

const OPENING =
  '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n<meta name="generator" content="romsim">';

/** Whether a file that begins so is one of ours. */
export function isRenderedPage(head: string): boolean {
  return head.startsWith(OPENING);
}

/**
 * One self-contained HTML page, which asks nothing of the network. content.ts lists the blocks. For example:
 *
 *     renderPage({ title: 'Mode 1', sections: [{ title: 'Damping', blocks: [{ kind: 'charts', charts: [{
 *       x: { label: 'Amplitude', log: true }, y: { label: 'Damping ratio' },
 *       series: [{ name: 'QSMA', x: amplitude, y: damping, style: 'line-points' }],
 *     }] }] }] })
 *
 * The content travels as JSON and the page's script sets it as text, so nothing needs escaping by the caller.
 */
export function renderPage(page: Page): string {
  const script = readFileSync(packageFile('dist/report/page.js'), 'utf8');
  const style = readFileSync(packageFile('dist/report/page.css'), 'utf8');
  const policy = `default-src 'none'; script-src ${hashOf(script)}; style-src ${hashOf(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
  const arrays: Arrays = new Map();
  const sections = page.sections.map(({ title, blocks }) => ({ title, blocks: blocks.map((b) => packed(b, arrays)) }));
  const content: Page<number> = { ...page, sections };
  return `${OPENING}
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)}</title>
<link rel="icon" href="data:,">
<style>${style}</style>
</head>
<body>
<noscript>This report draws itself with JavaScript. Open it in a web browser.</noscript>
<script type="application/json" id="content">${JSON.stringify(content, finite).replaceAll('<', '\\u003c')}</script>
${arrayElements(arrays).join('\n')}
<script>${script}</script>
</body>
</html>
`;
}

/** Each distinct array's number, and whether it must keep double precision. */
type Arrays = Map<ArrayLike<number>, { readonly id: number; exact: boolean }>;

function packed(block: Block, arrays: Arrays): Block<number> {
  if (block.kind !== 'charts') return block;
  const pack = (values: ArrayLike<number>, exact: boolean): number => {
    const entry = arrays.get(values) ?? { id: arrays.size, exact };
    entry.exact ||= exact;
    arrays.set(values, entry);
    return entry.id;
  };
  const charts = block.charts.map((chart) => ({
    ...chart,
    // Single precision could not tell neighbouring times apart late in a long run, or a vibration from its drift.
    series: chart.series.map(({ x, y, time, ...series }) => ({
      ...series,
      x: pack(x, true),
      y: pack(y, chart.drifts ?? false),
      time: time && pack(time, true),
    })),
  }));
  return { ...block, charts };
}

/** An element for each array, so that the page decodes only those that are drawn. */
function arrayElements(arrays: Arrays): string[] {
  const total = [...arrays.keys()].reduce((sum, values) => sum + values.length, 0);
  return [...arrays].map(([values, { id, exact }]) => {
    const typed = exact || total <= DOUBLE_PRECISION_VALUES ? new Float64Array(values) : new Float32Array(values);
    const attributes = `type="text/plain" id="array-${id}" data-bytes="${typed.BYTES_PER_ELEMENT}"`;
    return `<script ${attributes}>${Buffer.from(typed.buffer).toString('base64')}</script>`;
  });
}

/** JSON would turn NaN and Infinity into null. */
function finite(_key: string, value: unknown): unknown {
  return typeof value === 'number' && !Number.isFinite(value) ? String(value) : value;
}

function hashOf(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
}
