// The package's `switchyard/playground` entry. Importing it defines <switchyard-playground>.
import type { Lesson } from './lessons/lesson.ts';
import type { CommandResult, LessonReport, SwitchyardPlayground } from './public-types.ts';

export type { CommandResult, Lesson, LessonReport, SwitchyardPlayground };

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
    'switchyard-navigate': CustomEvent<{ readonly id: string }>;
    'switchyard-progress': CustomEvent<{ readonly completed: readonly string[]; readonly total: number }>;
    'switchyard-error': CustomEvent<{ readonly message: string }>;
  }
}
