import { css, html, LitElement, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { fragmentOf } from '../element/share-link.ts';
import type { Lesson } from '../lessons/lesson.ts';
import { decodeLesson } from '../lessons/parse.ts';
import { messageOf } from '../text.ts';
import { fileButton } from './file-button.ts';
import { pageStyles } from './page-styles.ts';
import { remembered } from './preferences.ts';
import { LESSONS, lessonUrl } from './routes.ts';

const styles = css`
  ol.card {
    gap: 0;
    padding: 8px;
  }
  li {
    position: relative;
  }
  li:not(:last-child)::after {
    content: '';
    position: absolute;
    inset: 26px auto -26px 25px;
    z-index: 1;
    width: 4px;
    background: var(--board);
    pointer-events: none;
  }
  a {
    display: flex;
    gap: 14px;
    align-items: start;
    padding: 8px 12px;
    border-radius: 8px;
    color: inherit;
    text-decoration: none;
  }
  a:hover {
    background: var(--wash);
  }
  .stop {
    z-index: 2;
    display: grid;
    flex: none;
    place-items: center;
    width: 30px;
    height: 30px;
    margin-top: 6px;
    border: 3px solid var(--board);
    border-radius: 50%;
    background: var(--paper);
    font-size: 13px;
    font-weight: 800;
  }
  .stop.done {
    border-color: var(--clear);
    background: var(--clear);
    color: var(--paper);
  }
  .stop .icon {
    stroke-width: 2.4;
  }
  b {
    display: block;
    font-size: 16px;
  }
  a .button {
    align-self: center;
  }
`;

/** The lessons as stops on a line, and a way for a teacher to try a lesson file. */
class LessonsPage extends LitElement {
  static override styles = [pageStyles, styles];
  static override properties: PropertyDeclarations = { lessons: { state: true }, problem: { state: true } };
  declare private lessons: readonly Lesson[] | undefined;
  declare private problem: string | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    const load = async (id: string): Promise<Lesson> =>
      (await fetch(lessonUrl(id))).json() as Promise<Lesson>;
    Promise.all(LESSONS.map(load)).then(
      (lessons) => (this.lessons = lessons),
      (error: unknown) => (this.problem = `The lessons could not be loaded: ${messageOf(error)}`),
    );
  }

  override render(): TemplateResult {
    const done = LESSONS.filter((id) => remembered(`completed:${id}`));
    const next = LESSONS.find((id) => !done.includes(id));
    const stop = ({ id, title, summary }: Lesson, at: number): TemplateResult => html`
      <li>
        <a href="#/lessons/${id}">
          ${done.includes(id) ? html`<span class="stop done" role="img" aria-label="Complete">${icon('check')}</span>` : html`<span class="stop">${at + 1}</span>`}
          <span class="grow"><b>${title}</b> <span class="soft">${summary}</span></span>
          ${id === next ? html`<span class="button primary">Start</span>` : nothing}
        </a>
      </li>
    `;
    return html`
      <div class="page">
        <div>
          <h1>Lessons</h1>
          <p class="soft">
            Each takes a few minutes, in a repository of its own. ${done.length} of ${LESSONS.length}
            complete.
          </p>
        </div>
        ${
          this.lessons
            ? html`<ol class="card">
                ${this.lessons.map(stop)}
              </ol>`
            : nothing
        }
        <section class="card">
          <h2>For teachers</h2>
          <p>
            A lesson is one JSON file. Open yours to have it checked and to try it. The address that it opens
            at holds the whole lesson, ready to hand out.
          </p>
          <div class="actions">
            ${fileButton('Open a lesson file…', '.json', ([file]) => this.open(file))}
          </div>
          ${this.problem ? html`<p class="alert" role="alert">${this.problem}</p>` : nothing}
        </section>
      </div>
    `;
  }

  private async open(file: File): Promise<void> {
    try {
      location.hash = await fragmentOf({ lesson: decodeLesson(new Uint8Array(await file.arrayBuffer())) });
    } catch (error) {
      this.problem = messageOf(error);
    }
  }
}

define('switchyard-lessons', LessonsPage);
