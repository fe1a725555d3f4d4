import type { Chart, Charts } from '../content.js';
import type { Range } from '../ticks.js';
import { Choice, legendView } from './choice.js';
import { type Curve, curveOf, during } from './curve.js';
import { button, element, setPressed } from './dom.js';
import { Plot } from './plot.js';

const ALL_TIME: Range = [-Infinity, Infinity];
const sharedChoices = new Map<string, Choice>();

export function chartsView({ charts, layout = 'stack', choice: key, shown }: Charts<number>): HTMLElement {
  const names = [...new Set(charts.flatMap(({ series }) => series.map(({ name }) => name)))];
  const choice = sharedChoices.get(key ?? '') ?? new Choice(names, shown);
  if (key) sharedChoices.set(key, choice);
  const stacked = layout === 'stack' && charts.length > 1;
  const plots = charts.map(
    (chart) => new Plot(layout === 'tabs' ? { ...chart, title: undefined } : chart, stacked ? 230 : 340),
  );
  let stretch: Range = ALL_TIME;
  const show = (k: number): void =>
    plots[k].show(chosenCurves(charts[k], choice).map((curve) => during(curve, stretch)));
  for (const k of plots.keys()) choice.watch(() => show(k));
  const loops = [...charts.keys()].filter((k) => charts[k].series.some(({ time }) => time !== undefined));
  const histories = plots.filter((_, k) => !loops.includes(k));
  for (const plot of histories) {
    plot.onZoom = (range) => {
      stretch = range ?? ALL_TIME;
      for (const k of loops) show(k);
      if (stacked) for (const other of histories) if (other !== plot) other.follow(range);
    };
  }
  return element(
    'div',
    'card charts',
    element('div', 'bar', legendView(names, choice), layout === 'tabs' && tabsView(charts, plots)),
    element('div', layout, ...plots.map(({ node }) => node)),
  );
}

function chosenCurves({ series }: Chart<number>, { shown }: Choice): Curve[] {
  return series.filter(({ name }) => shown.has(name)).map((one) => curveOf(one, shown.get(one.name) as number));
}

function tabsView(charts: readonly Chart<number>[], plots: readonly Plot[]): HTMLElement {
  const tabs = charts.map(({ title, y }, k) => button(title ?? y.label, () => open(k)));
  function open(chosen: number): void {
    for (const [k, tab] of tabs.entries()) {
      setPressed(tab, k === chosen);
      plots[k].node.hidden = k !== chosen;
    }
  }
  open(0);
  return element('div', 'tools', ...tabs);
}
