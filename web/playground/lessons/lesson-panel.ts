import { html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { visible } from '../text.ts';
import { Panel, panelStyles } from '../workbench/panel.ts';
import type { Attempt } from './attempt.ts';
import { lessonStyles } from './lesson-styles.ts';
import type { Step } from './lesson.ts';

const MARKUP = /(`[^`]+`|\*\*[^*]+\*\*)/;
const COMMAND = /^(git \S|(cat|cd|echo|edit|ls|mkdir|mv|rm|touch)\b)/;

/** A lesson's text, its steps and its goal, as far as they have been reached. */
class LessonPanel extends Panel {
  static override styles = [panelStyles, lessonStyles];
  static override properties: PropertyDeclarations = { attempt: { attribute: false } };
  declare attempt: Attempt;

  /** How many hints each step shows. */
  private readonly hintsShown = new Map<Step, number>();
  private wasCompleted = false;

  override updated(): void {
    if (this.attempt.completed && !this.wasCompleted)
      this.renderRoot.querySelector('.scroller')?.scrollTo(0, 0);
    this.wasCompleted = this.attempt.completed;
  }

  override render(): TemplateResult {
    const { lesson, completed, aims } = this.attempt;
    const reset = (): boolean =>
      this.dispatchEvent(new Event('reset-lesson', { bubbles: true, composed: true }));
    const aim = (text: string, isMet = false): TemplateResult => html`
      <li class=${isMet ? 'done' : ''}>${marker(isMet, nothing)}${this.prose(text)}</li>
    `;
    return html`
      <div class="scroller" tabindex="0" role="group" aria-label="Instructions">
        <header>
          <h2 class="grow">${visible(lesson.title)}</h2>
          <button class="button" title="Start this lesson again" @click=${reset}>Reset</button>
        </header>
        <div role="status">${completed ? this.success() : nothing}</div>
        <div>${this.prose(lesson.intro ?? '')}</div>
        <ol class="steps">
          ${lesson.steps.map((step, at) => this.step(step, at))}
        </ol>
        <div class="goal">
          <h3 class="caption">Goal</h3>
          <ul>
            ${lesson.goal.map(({ text }, at) => aim(text, aims[at]))}
          </ul>
        </div>
        <details ?hidden=${!lesson.solution}>
          <summary>Show a solution</summary>
          <ol>
            ${lesson.solution?.map((line) => html`<li>${this.code(line)}</li>`)}
          </ol>
        </details>
      </div>
    `;
  }

  private success(): TemplateResult {
    return html`
      <div class="success">
        <h3>Lesson complete</h3>
        <div>${this.prose(this.attempt.lesson.success ?? '')}</div>
        <slot></slot>
      </div>
    `;
  }

  private step(step: Step, at: number): TemplateResult {
    const { stepsDone } = this.attempt;
    const { text, hints = [] } = step;
    const shown = this.hintsShown.get(step) ?? 0;
    const showHint = (): void => {
      this.hintsShown.set(step, shown + 1);
      this.requestUpdate();
    };
    return html`
      <li class=${at < stepsDone ? 'done' : ''} aria-current=${at === stepsDone ? 'step' : nothing}>
        ${marker(at < stepsDone, at + 1)} ${this.prose(text)}
        <div aria-live="polite">
          ${hints.slice(0, shown).map((hint) => html`<div class="hint">${this.prose(hint)}</div>`)}
        </div>
        <button class="more" ?hidden=${shown >= hints.length || at < stepsDone} @click=${showHint}>
          ${shown === 0 ? 'Hint' : 'Another hint'}
        </button>
      </li>
    `;
  }

  /** Paragraphs, code and bold type. All else is plain text, whatever it looks like. */
  private prose(text: string): TemplateResult[] {
    const piece = (part: string, at: number): unknown => {
      if (at % 2 === 0) return visible(part);
      return part.startsWith('`') ? this.code(part.slice(1, -1)) : html`<b>${visible(part.slice(2, -2))}</b>`;
    };
    return text.split(/\n\s*\n/).map((paragraph) => html`<p>${paragraph.split(MARKUP).map(piece)}</p>`);
  }

  /** A command can be put on the terminal's line. Enter is left to the learner, who so sees its preview. */
  private code(text: string): TemplateResult {
    const { keyboard } = this.session;
    // A line may break between words, but not at a hyphen.
    const words = visible(text)
      .split(/( +)/)
      .map((word, at) => (at % 2 === 0 ? html`<span>${word}</span>` : word));
    if (keyboard === undefined || !COMMAND.test(text)) return html`<code>${words}</code>`;
    const suggest = (event: Event): void => {
      if (event instanceof KeyboardEvent && event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      keyboard.suggest(text);
    };
    // Unlike a button, it can break across lines.
    return html`<code role="button" tabindex="0" title="Type this" @click=${suggest} @keydown=${suggest}
      >${words}</code
    >`;
  }
}

function marker(isDone: boolean, otherwise: unknown): TemplateResult {
  return html`<span class="marker"
    >${isDone ? html`${icon('check')}<span class="unseen">Done:</span>` : otherwise}</span
  >`;
}

define('switchyard-lesson', LessonPanel);
