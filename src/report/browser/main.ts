import type { Block, Page } from '../content.js';
import { chartsView } from './charts-view.js';
import { element } from './dom.js';
import { sceneView } from './scene-view.js';
import { tableView } from './table-view.js';
import { themeButton } from './theme.js';

const CHART_HELP =
  'Drag on a chart to zoom, and double-click to go back. Ctrl and the wheel zoom too; Shift and the wheel pan. Click a name in a legend to hide it.';

function blockView(block: Block<number>): HTMLElement {
  switch (block.kind) {
    case 'charts':
      return chartsView(block);
    case 'table':
      return tableView(block);
    case 'scene':
      return sceneView(block);
    case 'facts': {
      const facts = block.facts.map(([name, value]) =>
        element('div', '', element('dt', '', name), element('dd', '', value)),
      );
      return element('dl', 'card facts', ...facts);
    }
    case 'listing': {
      const listing = element('pre', 'card listing');
      for (const line of block.text.trimEnd().split(/\r?\n/)) listing.append(element('span', '', `${line}\n`));
      return listing;
    }
    default:
      return element('p', block.kind, block.text);
  }
}

function showPage({ title, subtitle, sections }: Page<number>): void {
  const theme = themeButton();
  const anchors = sections.map((section) => section.title.toLowerCase().replace(/\W+/g, '-'));
  const links = sections.map((section, k) =>
    Object.assign(element('a', '', section.title), { href: `#${anchors[k]}` }),
  );
  const views = sections.map((section, k) =>
    Object.assign(element('section', '', element('h2', '', section.title), ...section.blocks.map(blockView)), {
      id: anchors[k],
    }),
  );
  const hasCharts = sections.some(({ blocks }) => blocks.some(({ kind }) => kind === 'charts'));
  document.body.append(
    element('nav', '', element('strong', '', 'romsim'), ...links, theme, hasCharts && element('p', 'hint', CHART_HELP)),
    element('main', '', element('header', '', element('h1', '', title), element('p', 'note', subtitle)), ...views),
  );
}

showPage(JSON.parse(document.getElementById('content')?.textContent as string));
