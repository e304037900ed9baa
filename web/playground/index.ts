// The package's `switchyard/playground` entry. Importing it defines <switchyard-playground>.
import type { Lesson } from './lessons/lesson.ts';
import type { CommandResult, SwitchyardPlayground } from './public-types.ts';

export type { CommandResult, Lesson, SwitchyardPlayground };

// A server has no elements, and the element's code would fail there.
if ('customElements' in globalThis) await import('./element/playground-element.ts');

declare global {
  interface HTMLElementTagNameMap {
    'switchyard-playground': SwitchyardPlayground;
  }
  interface GlobalEventHandlersEventMap {
    'switchyard-ready': CustomEvent<{ readonly completed: boolean }>;
    'switchyard-command': CustomEvent<CommandResult>;
    'switchyard-complete': CustomEvent<{ readonly id: string }>;
    'switchyard-error': CustomEvent<{ readonly message: string }>;
  }
}
