type Child = Node | string | false | undefined;

/** An element with its classes and children. Strings become text nodes, so no name can ever be read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  for (const child of children) if (child) node.append(child);
  return node;
}

export function button(label: string, onClick: () => void, className = ''): HTMLButtonElement {
  const node = element('button', className, label);
  node.addEventListener('click', onClick);
  return node;
}

export function setPressed(node: HTMLElement, pressed: boolean): void {
  node.setAttribute('aria-pressed', String(pressed));
}

/** A button that stays down until it is pressed again. */
export function switchButton(label: string, on: boolean, onChange: (on: boolean) => void): HTMLButtonElement {
  const node = button(label, () => {
    setPressed(node, node.ariaPressed !== 'true');
    onChange(node.ariaPressed === 'true');
  });
  setPressed(node, on);
  return node;
}

/** A search box. On each change it gives a test for text that holds all of its words. */
export function filterBox(onChange: (matches: (text: string) => boolean) => void): HTMLInputElement {
  const box = Object.assign(element('input'), { type: 'search', placeholder: 'Filter', ariaLabel: 'Filter' });
  box.addEventListener('input', () => {
    const words = box.value.toLowerCase().split(/\s+/);
    onChange((text) => words.every((word) => text.toLowerCase().includes(word)));
  });
  return box;
}

/** A legend entry that switches something on and off. */
export function legendEntry(
  name: string,
  colour: string,
  marker: string,
  on: boolean,
  onClick: () => void,
): HTMLElement {
  const swatch = element('span', `swatch ${marker}`);
  swatch.style.color = `var(${colour})`;
  const entry = button('', onClick, 'entry');
  entry.append(swatch, element('span', 'name', name));
  entry.title = name;
  setPressed(entry, on);
  return entry;
}

/** Shows lines of text beside a point of the tip's parent, on the side that has more room. */
export function showTip(tip: HTMLElement, x: number, y: number, lines: readonly string[]): void {
  tip.replaceChildren(element('div', '', lines.join('\n')));
  tip.hidden = false;
  tip.style.left = `${x}px`;
  tip.style.top = `${y}px`;
  tip.classList.toggle('leftward', x > (tip.parentElement?.clientWidth ?? 0) / 2);
}

export function newTip(): HTMLElement {
  return Object.assign(element('div', 'tip'), { hidden: true });
}
