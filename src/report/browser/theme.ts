import { button } from './dom.js';

const PALETTE_SIZE = 8;
const root = document.documentElement;
const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const listeners: (() => void)[] = [];

/** The CSS variable for a place in the palette, or for a named colour. */
export function colourVariable(colour: number | string): string {
  return typeof colour === 'number' ? `--series-${colour % PALETTE_SIZE}` : `--${colour}`;
}

/** A canvas cannot use CSS variables, so it asks for their present values. */
export function colourOf(colour: number | string): string {
  return getComputedStyle(root).getPropertyValue(colourVariable(colour));
}

export function onThemeChange(redraw: () => void): void {
  listeners.push(redraw);
}

/** The page follows the system's theme, is light on paper, and has this button for the other. */
export function themeButton(): HTMLElement {
  const toggle = button('', () => setDark(root.dataset.theme !== 'dark'), 'theme');
  function setDark(dark: boolean): void {
    root.dataset.theme = dark ? 'dark' : 'light';
    toggle.textContent = dark ? 'Light theme' : 'Dark theme';
    for (const redraw of listeners) redraw();
  }
  setDark(prefersDark.matches);
  prefersDark.addEventListener('change', () => setDark(prefersDark.matches));
  addEventListener('beforeprint', () => setDark(false));
  return toggle;
}

export const FONT_FAMILY = 'system-ui, "Segoe UI", Roboto, "Liberation Sans", sans-serif';
