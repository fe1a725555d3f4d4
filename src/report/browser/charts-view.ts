import type { Chart, Charts } from '../content.js';
import { Choice, legendView } from './choice.js';
import { type Curve, curveOf } from './curve.js';
import { button, element, setPressed } from './dom.js';
import { Plot } from './plot.js';

const sharedChoices = new Map<string, Choice>();

export function chartsView({ charts, layout = 'stack', choice: key, shown }: Charts<number>): HTMLElement {
  const names = [...new Set(charts.flatMap(({ series }) => series.map(({ name }) => name)))];
  const choice = sharedChoices.get(key ?? '') ?? new Choice(names, shown);
  if (key) sharedChoices.set(key, choice);
  const stacked = layout === 'stack' && charts.length > 1;
  const plots = charts.map((chart) => {
    const plot = new Plot(layout === 'tabs' ? { ...chart, title: undefined } : chart, stacked ? 230 : 340);
    choice.watch(() => plot.show(chosenCurves(chart, choice)));
    return plot;
  });
  if (stacked) linkZoom(plots);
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

function linkZoom(plots: readonly Plot[]): void {
  for (const plot of plots) {
    plot.onZoom = (range) => {
      for (const other of plots) if (other !== plot) other.follow(range);
    };
  }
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
