// The ways from one lesson of a course to another. Each asks by a `choose-lesson` event.
import { css, html, LitElement, type PropertyDeclarations, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { controls, theme } from '../design/theme.ts';
import type { CourseProgress } from '../lessons/course-progress.ts';
import type { Chapter, CourseLesson } from '../lessons/course.ts';
import { visibleLine } from '../text.ts';

const styles = css`
  :host {
    display: block;
  }
  nav {
    display: flex;
    gap: 8px;
    align-items: center;
    padding: 8px 8px 0;
  }
  select {
    min-width: 0;
    height: 28px;
    padding: 0 6px;
    border: 1px solid var(--rule);
    border-radius: 6px;
    background: var(--raised);
    font-weight: 600;
  }
  .previous .icon {
    rotate: 180deg;
  }
  .count {
    flex: none;
    margin-left: auto;
    font-size: 13px;
  }
`;

function choose(from: Element, id: string | undefined): void {
  from.dispatchEvent(new CustomEvent('choose-lesson', { detail: id, bubbles: true, composed: true }));
}

/** The lessons by chapter, the previous and the next, and how many are complete. */
class CourseBar extends LitElement {
  static override styles = [theme, controls, styles];
  static override properties: PropertyDeclarations = Object.fromEntries(
    ['progress', 'completed', 'current'].map((name) => [name, { attribute: false }]),
  );
  declare progress: CourseProgress;
  declare completed: readonly string[];
  declare current: string;

  override render(): TemplateResult {
    const { course, ids } = this.progress;
    const option = ({ lesson: { id, title } }: CourseLesson): TemplateResult => html`
      <option value=${id} .selected=${live(id === this.current)}>
        ${ids.indexOf(id) + 1}. ${visibleLine(title)} ${this.completed.includes(id) ? '✓' : ''}
      </option>
    `;
    const group = ({ title, lessons }: Chapter): TemplateResult =>
      html`<optgroup label=${visibleLine(title)}>${lessons.map(option)}</optgroup>`;
    const change = (event: Event): void => choose(this, (event.target as HTMLSelectElement).value);
    return html`
      <nav aria-label=${visibleLine(course.title)}>
        ${this.arrow('previous', 'Previous', -1)}
        <select aria-label="Lesson" @change=${change}>
          ${course.chapters.map(group)}
        </select>
        ${this.arrow('next', 'Next', 1)}
        <span class="count soft">${this.completed.length} of ${ids.length} complete</span>
      </nav>
    `;
  }

  private arrow(kind: string, label: string, distance: number): TemplateResult {
    const id = this.progress.beside(this.current, distance);
    return html`
      <button class="button ${kind}" aria-label=${label} ?disabled=${!id} @click=${() => choose(this, id)}>
        ${icon('right')}
      </button>
    `;
  }
}

/** The button at the end of a lesson. */
class NextLesson extends LitElement {
  static override styles = controls;
  static override properties: PropertyDeclarations = { next: { attribute: false } };
  declare next: string;

  override render(): TemplateResult {
    return html`<button class="button primary" @click=${() => choose(this, this.next)}>Next lesson</button>`;
  }
}

define('switchyard-course-bar', CourseBar);
define('switchyard-next-lesson', NextLesson);
