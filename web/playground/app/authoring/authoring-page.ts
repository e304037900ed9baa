import { json } from '@codemirror/lang-json';
import { EditorView, lineNumbers } from '@codemirror/view';
import { html, LitElement, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { define } from '../../design/define.ts';
import { controls } from '../../design/theme.ts';
import { basics } from '../../editor/code-view.ts';
import { fragmentOf } from '../../element/share-link.ts';
import { checkLessons } from '../../lessons/checker.ts';
import type { CourseLesson } from '../../lessons/course.ts';
import { decodeText, parseJson } from '../../lessons/json-file.ts';
import type { Lesson } from '../../lessons/lesson.ts';
import { lessonProblems } from '../../lessons/parse.ts';
import type { LessonReport } from '../../public-types.ts';
import { counted, messageOf, visible } from '../../text.ts';
import { appCourse } from '../course.ts';
import { dialogStyles, offerLink } from '../dialogs.ts';
import { download } from '../download.ts';
import { fileButton } from '../file-button.ts';
import { remember, remembered } from '../../preferences.ts';
import { authoringStyles } from './authoring-styles.ts';
import { positionOf } from './field-position.ts';
import starter from './starter.json?raw';

/** How long typing must pause before the draft is read. */
const PAUSE_MS = 600;

/** A lesson's file beside its preview. */
class AuthoringPage extends LitElement {
  static override styles = [controls, dialogStyles, authoringStyles];
  static override properties: PropertyDeclarations = {
    theme: {},
    ...Object.fromEntries(
      ['lesson', 'mistakes', 'report', 'examples'].map((name) => [name, { state: true }]),
    ),
  };
  declare theme: string;
  /** The last draft that had no mistakes. */
  declare private lesson: Lesson | undefined;
  declare private mistakes: readonly string[];
  /** Of the draft as it is. */
  declare private report: LessonReport | 'checking' | undefined;
  declare private examples: readonly CourseLesson[] | undefined;
  private view: EditorView | undefined;
  private text = remembered('lesson-draft') ?? starter;
  private timer: ReturnType<typeof setTimeout> | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.read();
    // The page works without the course's lessons to start from.
    appCourse().then(
      ({ lessons }) => (this.examples = lessons),
      () => undefined,
    );
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    clearTimeout(this.timer);
    this.view?.destroy();
  }

  override firstUpdated(): void {
    const follow = EditorView.updateListener.of(
      ({ docChanged, state }) => docChanged && this.edited(state.doc.toString()),
    );
    this.view = new EditorView({
      doc: this.text,
      parent: this.renderRoot.querySelector('.code') as HTMLElement,
      root: this.renderRoot as ShadowRoot,
      extensions: [basics('The lesson file'), lineNumbers(), json(), follow],
    });
  }

  override render(): TemplateResult {
    const { lesson, examples = [] } = this;
    const isBroken = this.mistakes.length > 0;
    const preview = html`<switchyard-playground
      theme=${this.theme}
      .lesson=${lesson}
    ></switchyard-playground>`;
    return html`
      <section class="draft" aria-label="Draft">
        <div class="bar">
          <h1 class="grow">Write a lesson</h1>
          ${fileButton('Open…', '.json', ([file]) => this.open(file))}
          <select class="button" aria-label="Start from" @change=${this.startFrom}>
            <option value="">Start from…</option>
            <option value="starter">A small example</option>
            ${examples.map(({ lesson: { title } }, at) => html`<option value=${at}>${title}</option>`)}
          </select>
        </div>
        <div class="code"></div>
        <div class="bar">
          <button class="button primary" ?disabled=${isBroken} @click=${this.check}>Check</button>
          <button class="button" @click=${this.download}>Download</button>
          <button class="button" ?disabled=${isBroken} @click=${this.share}>Get a link</button>
        </div>
        ${this.verdict()}
      </section>
      <section class="preview" aria-label="Preview">
        ${lesson ? keyed(lesson, preview) : html`<p class="empty">The preview appears once the draft has no mistakes.</p>`}
      </section>
    `;
  }

  private verdict(): TemplateResult {
    const report = this.report === 'checking' ? undefined : this.report;
    const problems = report?.problems ?? this.mistakes;
    let tone = report ? 'passed' : '';
    if (problems.length > 0) tone = 'failed';
    const item = (problem: string): TemplateResult => html`
      <li>
        <button class="mono" title="Show in the file" @click=${() => this.show(problem)}>
          ${visible(problem)}
        </button>
      </li>
    `;
    return html`
      <div class="verdict ${tone}" role="group" aria-label="Verdict" tabindex="0">
        <p role="status">${this.summary()}</p>
        <ul ?hidden=${problems.length === 0}>
          ${problems.map(item)}
        </ul>
        ${
          report?.transcript
            ? html`<details>
                <summary>What was run</summary>
                <pre class="mono">${visible(report.transcript)}</pre>
              </details>`
            : nothing
        }
      </div>
    `;
  }

  private summary(): string {
    const { mistakes, report, lesson } = this;
    if (mistakes.length > 0) return `The draft has ${counted(mistakes.length, 'mistake')}.`;
    if (report === undefined) return 'The fields are in order. Check plays the solution and each wrong turn.';
    if (report === 'checking') return 'Playing the lesson…';
    if (report.problems.length > 0) return `The check found ${counted(report.problems.length, 'problem')}.`;
    const turns = counted(lesson?.wrongTurns?.length ?? 0, 'wrong turn');
    return `The lesson can be won: the check played its solution and ${turns}.`;
  }

  private edited(text: string): void {
    this.text = text;
    this.report = undefined;
    remember('lesson-draft', text);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.read(), PAUSE_MS);
  }

  /** Reads the draft, and gives it as a lesson if it has no mistakes. */
  private read(): Lesson | undefined {
    clearTimeout(this.timer);
    try {
      const data = parseJson(this.text, 'lesson');
      this.mistakes = lessonProblems(data);
      if (this.mistakes.length > 0) return undefined;
      if (JSON.stringify(data) !== JSON.stringify(this.lesson)) this.lesson = data as Lesson;
      return this.lesson;
    } catch (error) {
      this.mistakes = [messageOf(error)];
      return undefined;
    }
  }

  private async check(): Promise<void> {
    const { text } = this;
    const lesson = this.read();
    if (lesson === undefined || this.report === 'checking') return;
    const settle = (report: LessonReport): void => {
      if (this.text === text) this.report = report;
    };
    this.report = 'checking';
    try {
      for await (const report of checkLessons([lesson])) settle(report);
    } catch (error) {
      settle({ id: lesson.id, problems: [messageOf(error)], transcript: '' });
    }
  }

  private download(): void {
    download(`${this.read()?.id ?? 'draft'}.json`, new Blob([this.text], { type: 'application/json' }));
  }

  private async share(): Promise<void> {
    const lesson = this.read();
    if (lesson === undefined) return;
    const link = fragmentOf({ lesson }).then((fragment) => new URL(fragment, location.href).href);
    await offerLink(
      this.renderRoot,
      'This link holds the whole lesson, ready to hand out. Nothing is uploaded.',
      link,
    );
  }

  private show(problem: string): void {
    this.view?.dispatch({ selection: { anchor: positionOf(problem, this.text) }, scrollIntoView: true });
    this.view?.focus();
  }

  private async open(file: File): Promise<void> {
    try {
      this.replace(decodeText(new Uint8Array(await file.arrayBuffer()), 'lesson'));
    } catch (error) {
      this.report = { id: file.name, problems: [messageOf(error)], transcript: '' };
    }
  }

  private startFrom(event: Event): void {
    const select = event.target as HTMLSelectElement;
    const example = this.examples?.[Number(select.value)];
    select.value = '';
    this.replace(example ? `${JSON.stringify(example.lesson, undefined, 2)}\n` : starter);
  }

  /** Puts another text in place of the draft, once the author has agreed to lose any work of their own. */
  private replace(text: string): void {
    const { view } = this;
    if (view === undefined) return;
    if (this.text !== starter && !confirm('Replace your draft? Undo in the editor brings it back.')) return;
    view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
    this.read();
  }
}

define('switchyard-authoring', AuthoringPage);
