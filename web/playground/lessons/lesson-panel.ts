import { html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { PROJECT } from '../session/setup.ts';
import { visible } from '../text.ts';
import { Panel, panelStyles } from '../workbench/panel.ts';
import type { Attempt, Message } from './attempt.ts';
import { isElsewhere } from './elsewhere.ts';
import { lessonStyles } from './lesson-styles.ts';
import type { Question, Step, WrongTurn } from './lesson.ts';
import { markdown } from './markdown.ts';

const COMMAND =
  /^(git \S|(cat|cd|echo|edit|ls|mkdir|mv|rm|touch)\b|(bash|cp|grep|head|nano|printf|sed|sh|tail|wc) \S)/;

/** The most characters of code that are kept on one line. */
const SHORT_CODE = 18;

type Turn = Pick<WrongTurn, 'id' | 'hint' | 'back'>;

const ELSEWHERE: Turn = {
  id: 'elsewhere',
  hint: `The terminal is in another folder. This lesson looks only at \`${PROJECT}\`, so it sees nothing that you do here.`,
  back: [`cd ${PROJECT}`],
};

/** A lesson's text, its steps and its goal, as far as they have been reached. */
class LessonPanel extends Panel {
  static override styles = [panelStyles, lessonStyles];
  static override properties: PropertyDeclarations = { attempt: { attribute: false } };
  declare attempt: Attempt;

  /** How many hints each step shows. */
  private readonly hintsShown = new Map<Step, number>();
  private news: string | undefined;
  private stepsDone = 0;
  private wasAstray = false;
  private isGoingBack = false;

  /** Brings into view what is new: the end of the lesson, a wrong turn, the teammate's message, or the next step. */
  override updated(): void {
    const { wrongTurn } = this;
    const { completed, stepsDone } = this.attempt;
    const news = wrongTurn === ELSEWHERE ? ELSEWHERE.id : this.attempt.news;
    const hasNews = news !== this.news;
    const hasStepped = stepsDone !== this.stepsDone;
    const wasAstray = this.wasAstray;
    this.news = news;
    this.stepsDone = stepsDone;
    this.wasAstray = wrongTurn !== undefined;
    const scroller = this.renderRoot.querySelector('.scroller');
    if (!scroller || !(hasNews || hasStepped)) return;

    const message = [...this.renderRoot.querySelectorAll('.steps .message')].at(-1);
    const next = this.renderRoot.querySelector('[aria-current], .question:not(.right)');
    if (completed || wrongTurn) scroller.scrollTo(0, 0);
    else if (hasNews && !wasAstray && message) reveal(message, scroller);
    else if (next && (hasStepped || wasAstray)) reveal(next, scroller);
  }

  override render(): TemplateResult {
    const { wrongTurn } = this;
    const { lesson, completed, aims, problem } = this.attempt;
    const aim = (text: string, isMet = false): TemplateResult => html`
      <li class=${isMet ? 'done' : ''}>${marker(isMet, nothing)}${this.prose(text)}</li>
    `;
    return html`
      <div class="scroller" tabindex="0" role="group" aria-label="Instructions">
        <header>
          <h2 class="grow">${visible(lesson.title)}</h2>
          <button class="button" title="Start this lesson again" @click=${this.reset}>Reset</button>
        </header>
        <div role="status">
          ${completed ? this.success() : nothing} ${wrongTurn ? this.wayBack(wrongTurn) : nothing}
          ${problem ? html`<p class="alert">The goal cannot be checked: ${visible(problem)}</p>` : nothing}
        </div>
        <div>${this.prose(lesson.intro ?? '')} ${this.messagesAfter(0)}</div>
        <ol class="steps">
          ${lesson.steps.map((step, at) => this.step(step, at))}
        </ol>
        ${lesson.questions?.map((question) => this.question(question))}
        <div class="goal">
          <h3 class="caption">Goal</h3>
          <ul>
            ${lesson.goal.map(({ text }, at) => aim(text, aims[at]))}
          </ul>
        </div>
        <details ?hidden=${!lesson.solution}>
          <summary>Show a solution</summary>
          <ol>
            ${lesson.solution?.map((line) => this.solutionLine(line))}
          </ol>
        </details>
      </div>
    `;
  }

  /** The lesson's own ways back would run in the wrong directory, so a learner who is elsewhere comes back first. */
  private get wrongTurn(): Turn | undefined {
    const { lesson, completed, wrongTurn } = this.attempt;
    return !completed && isElsewhere(lesson, this.session) ? ELSEWHERE : wrongTurn;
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
        <div aria-live="polite">${this.messagesAfter(at + 1)}</div>
      </li>
    `;
  }

  private wayBack(turn: Turn): TemplateResult {
    const lines = turn.back?.map((line) => this.attempt.fill(line));
    const goBack = (): unknown => (turn.back ? this.goBack(turn.back) : this.reset());
    return html`
      <div class="wrong-turn">
        <h3>A wrong turn</h3>
        ${this.prose(turn.hint)}
        <button class="button" title=${lines?.join('\n') ?? nothing} @click=${goBack}>
          ${icon('undo')}${lines ? 'Take me back' : 'Start again'}
        </button>
      </div>
    `;
  }

  private async goBack(lines: readonly string[]): Promise<void> {
    if (this.isGoingBack) return;
    this.isGoingBack = true;
    try {
      for (const line of lines) {
        const reply = this.attempt.lesson.replies?.find(({ to }) => to === line);
        const { exitCode } = await this.session.enter(this.attempt.fill(line), reply?.input);
        if (exitCode !== 0) return;
      }
      await this.attempt.untickUndoneSteps();
      await this.session.refresh();
    } finally {
      this.isGoingBack = false;
    }
  }

  private reset(): void {
    this.dispatchEvent(new Event('reset-lesson', { bubbles: true, composed: true }));
  }

  private messagesAfter(step: number): TemplateResult[] {
    const name = visible(this.attempt.lesson.teammate?.name ?? '');
    const draw = ({ text, failure }: Message): TemplateResult =>
      failure
        ? html`<p class="message alert">
            ${name} could not push. Reset starts the lesson again.<br />${visible(failure)}
          </p>`
        : html`<div class="message">
            <b class="from">${icon('remote')}${name} pushed</b>${this.prose(text)}
          </div>`;
    return this.attempt.messages.filter(({ afterStep }) => afterStep === step).map(draw);
  }

  private question(question: Question): TemplateResult {
    const answer = this.attempt.answerTo(question);
    const submit = async (event: SubmitEvent): Promise<void> => {
      event.preventDefault();
      await this.attempt.answer(
        question,
        String(new FormData(event.target as HTMLFormElement).get('answer')),
      );
      await this.session.refresh();
    };
    const verdict = answer?.isRight
      ? 'That is right.'
      : `“${visible(answer?.text ?? '')}” is not it. Look again.`;
    return html`
      <form class="question ${answer?.isRight ? 'right' : ''}" @submit=${submit}>
        <div id="question-${question.id}">${this.prose(question.text)}</div>
        <div class="answer">
          <input
            type="text"
            name="answer"
            required
            autocomplete="off"
            autocapitalize="off"
            spellcheck="false"
            aria-labelledby="question-${question.id}"
            placeholder=${question.commit ? 'The id of a commit' : nothing}
            value=${answer?.text ?? ''}
            ?readonly=${answer?.isRight}
          />
          <button class="button" ?hidden=${answer?.isRight}>Answer</button>
        </div>
        <p class="verdict" aria-live="polite">${answer ? verdict : nothing}</p>
      </form>
    `;
  }

  private solutionLine(line: string): TemplateResult {
    const { editor = [], input = [] } = this.attempt.lesson.replies?.find(({ to }) => to === line) ?? {};
    return html`
      <li>
        ${this.code(this.attempt.fill(line), true)}
        ${editor.map(
          (text) =>
            html`<div class="hint">
              In the editor:
              <pre>${visible(text)}</pre>
            </div>`,
        )}
        ${input.length > 0 ? html`<div class="hint">Answer: ${visible(input.join(', '))}</div>` : nothing}
      </li>
    `;
  }

  private prose(text: string): TemplateResult {
    const surroundings = { base: this.attempt.base ?? document.baseURI, code: this.code.bind(this) };
    return html`<div class="prose">${markdown(this.attempt.fill(text), surroundings)}</div>`;
  }

  /** A command can be put on the terminal's line. Enter is left to the learner, who so sees its preview. */
  private code(text: string, isCommand = COMMAND.test(text)): TemplateResult {
    const { keyboard } = this.session;
    // Long code may break between words, but not at a hyphen. Short code stays whole, lest `git add .` lose its dot.
    const pieces = text.length > SHORT_CODE ? visible(text).split(/( +)/) : [visible(text)];
    const words = pieces.map((word, at) => (at % 2 === 0 ? html`<span>${word}</span>` : word));
    if (keyboard === undefined || !isCommand) return html`<code>${words}</code>`;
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

/** Scrolls a part that is not wholly in view to the top. `scrollIntoView` would scroll a host's page too. */
function reveal(part: Element, scroller: Element): void {
  const { top, bottom } = part.getBoundingClientRect();
  const view = scroller.getBoundingClientRect();
  if (top < view.top || bottom > view.bottom) scroller.scrollBy(0, top - view.top - 16);
}

function marker(isDone: boolean, otherwise: unknown): TemplateResult {
  return html`<span class="marker"
    >${isDone ? html`${icon('check')}<span class="unseen">Done:</span>` : otherwise}</span
  >`;
}

define('switchyard-lesson', LessonPanel);
