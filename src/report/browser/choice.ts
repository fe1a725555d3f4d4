import { button, element, filterBox, legendEntry } from './dom.js';
import { colourVariable } from './theme.js';

/** With more names than this, the legend holds only those that are shown, and the rest are in a list. */
const SHORT_LEGEND = 8;
/** "Show these" stops here, since more curves than this cannot be read. */
const MOST_AT_ONCE = 32;

/** The colour that a name had first, which it takes throughout the page wherever that colour is free. */
const usualColour = new Map<string, number>();

/** Which series are shown, and in which colours. A name keeps its colour for as long as it is shown. */
export class Choice {
  readonly shown = new Map<string, number>();
  private readonly listeners: (() => void)[] = [];

  constructor(names: readonly string[], shown: readonly string[] = names.slice(0, SHORT_LEGEND)) {
    const listed = names.length <= SHORT_LEGEND ? names : shown;
    for (const [k, name] of listed.entries()) usualColour.set(name, usualColour.get(name) ?? k);
    this.set(shown);
  }

  /** Calls the listener now and on every change. */
  watch(listener: () => void): void {
    this.listeners.push(listener);
    listener();
  }

  set(names: readonly string[]): void {
    for (const name of this.shown.keys()) if (!names.includes(name)) this.shown.delete(name);
    for (const name of names.filter((name) => !this.shown.has(name))) {
      const taken = new Set(this.shown.values());
      let colour = usualColour.get(name) ?? 0;
      while (taken.has(colour)) colour++;
      this.shown.set(name, colour);
    }
    for (const listener of this.listeners) listener();
  }

  toggle(name: string): void {
    const others = [...this.shown.keys()].filter((other) => other !== name);
    this.set(this.shown.has(name) ? others : [...others, name]);
  }
}

export function legendView(names: readonly string[], choice: Choice): HTMLElement {
  const entries = element('span', 'entries');
  const short = names.length <= SHORT_LEGEND;
  choice.watch(() => {
    const listed = names.filter((name) => short || choice.shown.has(name));
    entries.replaceChildren(
      ...listed.map((name) => {
        const colour = choice.shown.get(name);
        const variable = colourVariable(colour ?? 'faint');
        return legendEntry(name, variable, 'line', colour !== undefined, () => choice.toggle(name));
      }),
    );
  });
  return element('div', 'legend', !short && pickerView(names, choice), entries);
}

function pickerView(names: readonly string[], choice: Choice): HTMLElement {
  const rows = names.map((name) => {
    const box = Object.assign(element('input'), { type: 'checkbox' });
    box.addEventListener('change', () => choice.toggle(name));
    return { name, box, label: element('label', '', box, name) };
  });
  const filter = filterBox((matches) => {
    for (const { name, label } of rows) label.hidden = !matches(name);
  });
  const matching = (): string[] => rows.filter(({ label }) => !label.hidden).map(({ name }) => name);
  const showMatching = button('Show these', () => choice.set(matching().slice(0, MOST_AT_ONCE)));
  showMatching.title = `The first ${MOST_AT_ONCE} at most`;
  const tools = element(
    'div',
    'tools',
    filter,
    showMatching,
    button('None', () => choice.set([])),
  );
  const summary = element('summary');
  const list = element('div', 'list', ...rows.map(({ label }) => label));
  const picker = element('details', 'picker', summary, element('div', 'menu', tools, list));
  document.addEventListener('pointerdown', ({ target }) => {
    picker.open &&= picker.contains(target as Node);
  });
  choice.watch(() => {
    for (const { name, box } of rows) box.checked = choice.shown.has(name);
    summary.textContent = `Showing ${rows.filter(({ box }) => box.checked).length} of ${names.length}`;
  });
  return picker;
}
