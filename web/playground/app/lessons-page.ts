import { css, html, LitElement, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { fragmentOf } from '../element/share-link.ts';
import type { CourseProgress } from '../lessons/course-progress.ts';
import type { Chapter, CourseLesson } from '../lessons/course.ts';
import { decodeLesson } from '../lessons/parse.ts';
import { messageOf, visible } from '../text.ts';
import { appCourse } from './course.ts';
import { fileButton } from './file-button.ts';
import { pageStyles } from './page-styles.ts';

const styles = css`
  .chapter {
    display: grid;
    gap: 8px;
    margin-top: 8px;
  }
  .heading {
    display: flex;
    gap: 12px;
    align-items: end;
  }
  .count {
    flex: none;
    font-size: 13px;
  }
  progress {
    flex: 1;
    height: 8px;
    overflow: hidden;
    border: 0;
    border-radius: 4px;
    background: var(--rule);
    appearance: none;
  }
  progress::-webkit-progress-bar {
    background: none;
  }
  progress::-webkit-progress-value {
    background: var(--clear);
  }
  progress::-moz-progress-bar {
    background: var(--clear);
  }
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
  li a {
    display: flex;
    gap: 14px;
    align-items: start;
    padding: 8px 12px;
    border-radius: 8px;
    color: inherit;
    text-decoration: none;
  }
  li a:hover {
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
`;

/** The course's lessons as stops on a line, by chapter, and the ways in for a teacher. */
class LessonsPage extends LitElement {
  static override styles = [pageStyles, styles];
  static override properties: PropertyDeclarations = Object.fromEntries(
    ['progress', 'courseProblem', 'problem'].map((name) => [name, { state: true }]),
  );
  declare private progress: CourseProgress | undefined;
  declare private courseProblem: string | undefined;
  /** What is wrong with the file that a teacher chose. */
  declare private problem: string | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    appCourse().then(
      (progress) => (this.progress = progress),
      (error: unknown) => (this.courseProblem = messageOf(error)),
    );
  }

  override render(): unknown {
    if (!this.progress && !this.courseProblem) return nothing;
    return html`
      <div class="page">
        ${this.progress ? course(this.progress) : html`<p class="alert" role="alert">${this.courseProblem}</p>`}
        <section class="card">
          <h2>For teachers</h2>
          <p>
            A lesson is one JSON file. Write one beside its preview, or open yours to try it. The address that
            it opens at holds the whole lesson, ready to hand out.
          </p>
          <div class="actions">
            <a class="button" href="#/author">Write a lesson</a>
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

function course(progress: CourseProgress): TemplateResult {
  const { ids, completed, upNext } = progress;
  const { title, summary = '', chapters } = progress.course;
  const verb = completed.length === 0 ? 'Start' : 'Continue';
  const stop = ({ lesson }: CourseLesson): TemplateResult => html`
    <li>
      <a href="#/lessons/${lesson.id}">
        ${completed.includes(lesson.id) ? html`<span class="stop done" role="img" aria-label="Complete">${icon('check')}</span>` : html`<span class="stop">${ids.indexOf(lesson.id) + 1}</span>`}
        <span class="grow"
          ><b>${visible(lesson.title)}</b> <span class="soft">${visible(lesson.summary ?? '')}</span></span
        >
      </a>
    </li>
  `;
  const chapter = ({ title, summary = '', lessons }: Chapter): TemplateResult => html`
    <section class="chapter">
      <div class="heading">
        <div class="grow">
          <h2>${visible(title)}</h2>
          <p class="soft">${visible(summary)}</p>
        </div>
        <span class="count soft"
          >${lessons.filter(({ lesson }) => completed.includes(lesson.id)).length} of ${lessons.length}</span
        >
      </div>
      <ol class="card">
        ${lessons.map(stop)}
      </ol>
    </section>
  `;
  return html`
    <div>
      <h1>${visible(title)}</h1>
      <p class="soft">${visible(summary)}</p>
    </div>
    <div class="actions">
      ${upNext ? html`<a class="button primary" href="#/lessons/${upNext}">${verb} with lesson ${ids.indexOf(upNext) + 1}</a>` : nothing}
      <progress max=${ids.length} value=${completed.length} aria-hidden="true"></progress>
      <span class="count soft">${completed.length} of ${ids.length} complete</span>
    </div>
    ${chapters.map(chapter)}
  `;
}

define('switchyard-lessons', LessonsPage);
