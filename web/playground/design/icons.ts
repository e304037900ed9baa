import { html, type TemplateResult } from 'lit';

const PATHS = {
  branch:
    'M4.5 5.5v5M4.5 2.5a1.5 1.5 0 100 3 1.5 1.5 0 000-3M4.5 10.5a1.5 1.5 0 100 3 1.5 1.5 0 000-3M11.5 3.5a1.5 1.5 0 100 3 1.5 1.5 0 000-3M11.5 6.5c0 3-7 1.5-7 4',
  check: 'M3 8.5l3.2 3.2L13 4.8',
  clock: 'M8 2a6 6 0 100 12A6 6 0 008 2M8 5v3.2l2.2 1.3',
  close: 'M4 4l8 8M12 4l-8 8',
  command: 'M2.5 4h11M2.5 8h7M2.5 12h9',
  contrast: 'M8 2a6 6 0 100 12A6 6 0 008 2v12M8 4.5l3.5 1M8 7.5l5 1M8 10.5l3.5 1',
  down: 'M4 6l4 4 4-4',
  download: 'M8 2.5v7.5M5 7l3 3 3-3M2.5 11v2.5h11V11',
  engine: 'M2 10.5V7h7.5V3H14v7.5zM4 7V3.5M4 13.7h.1M8 13.7h.1M12 13.7h.1',
  fetch: 'M13 7a5 5 0 00-9-2.2M3 9a5 5 0 009 2.2M3.5 2v3h3M12.5 14v-3h-3',
  folder: 'M2 3.5h4l1.5 2H14v7H2z',
  enlarge: 'M9.5 3H13v3.5M13 3L9.3 6.7M6.5 13H3V9.5M3 13l3.7-3.7',
  grip: 'M6 4h.1M10 4h.1M6 8h.1M10 8h.1M6 12h.1M10 12h.1',
  left: 'M10 4L6 8l4 4',
  link: 'M6.5 9.5l3-3M7 4.5l1-1a3.1 3.1 0 014.5 4.5l-1 1M9 11.5l-1 1A3.1 3.1 0 013.5 8l1-1',
  minus: 'M3 8h10',
  more: 'M3.4 8h.2M7.9 8h.2M12.4 8h.2',
  plus: 'M8 3v10M3 8h10',
  pull: 'M8 2.5v11M3.5 9L8 13.5 12.5 9',
  push: 'M8 13.5v-11M3.5 7L8 2.5 12.5 7',
  redo: 'M10.5 3l3 3-3 3M13 6H6.5a3.5 3.5 0 000 7H9',
  remote: 'M4.5 12.5a3 3 0 01-.4-6 4 4 0 017.8 0 3 3 0 01-.4 6z',
  right: 'M6 4l4 4-4 4',
  search: 'M7 2.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9M10.3 10.3l3.2 3.2',
  shrink: 'M9.5 3v3.5H13M9.5 6.5l4-4M6.5 13V9.5H3M6.5 9.5l-4 4',
  tag: 'M2.5 2.5h5l6 6-5 5-6-6zM5.5 5.5h.1',
  terminal: 'M3 4l4 4-4 4M9 12.5h4.5',
  undo: 'M5.5 3l-3 3 3 3M3 6h6.5a3.5 3.5 0 010 7H7',
  up: 'M4 10l4-4 4 4',
  warning: 'M8 2.5l6 11H2zM8 6.8v2.8M8 11.6v.1',
};

export function icon(name: keyof typeof PATHS): TemplateResult {
  return html`<svg class="icon" viewBox="0 0 16 16" aria-hidden="true"><path d=${PATHS[name]} /></svg>`;
}
