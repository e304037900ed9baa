import { css, html, LitElement, type PropertyDeclarations, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { until } from 'lit/directives/until.js';
import { define } from '../design/define.ts';
import { controls } from '../design/theme.ts';
import type { CourseProgress } from '../lessons/course-progress.ts';
import { setupOf } from '../lessons/progress.ts';
import { messageOf } from '../text.ts';
import { appCourse } from './course.ts';
import type { ScenarioRoute } from './routes.ts';

const styles = css`
  :host {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  }
  switchyard-playground {
    height: auto;
    border-radius: 0;
  }
`;

/** A playground that fills the app: a lesson of its course, a share link, or another course. */
class ScenarioPage extends LitElement {
  static override styles = [controls, styles];
  static override properties: PropertyDeclarations = { route: { attribute: false }, theme: {} };
  declare route: ScenarioRoute;
  declare theme: string;

  override render(): unknown {
    const draw = (): unknown =>
      until(
        this.playground().catch((error: unknown) => this.placeholder(messageOf(error))),
        this.placeholder(),
      );
    return guard([this.route, this.theme], draw);
  }

  private async playground(): Promise<TemplateResult> {
    const { route } = this;
    switch (route.page) {
      case 'lesson':
        return this.lesson(await appCourse(), route.id);
      case 'shared':
        return html`<switchyard-playground
          autofocus
          theme=${this.theme}
          .link=${route.link}
          .store=${await storeOfLink(route.link)}
        ></switchyard-playground>`;
      case 'course':
        return html`<switchyard-playground
          autofocus
          theme=${this.theme}
          course=${route.url}
          store="course:${route.url}"
        ></switchyard-playground>`;
    }
  }

  private lesson(course: CourseProgress, id: string): TemplateResult {
    const { lesson, base } = course.find(id) ?? {};
    if (lesson === undefined) {
      location.replace('#/lessons');
      return this.placeholder();
    }
    course.markOpened(id);
    const next = course.beside(id, 1);
    // A lesson with a file of its own is opened by its address, from which its pictures are found.
    const hasFile = base !== new URL('course.json', document.baseURI).href;
    return html`
      <switchyard-playground
        autofocus
        theme=${this.theme}
        .src=${hasFile ? base : undefined}
        .lesson=${hasFile ? undefined : lesson}
        store="lesson:${id}"
        @switchyard-ready=${({ detail }: CustomEvent<{ completed: boolean }>) => detail.completed && course.markCompleted(id)}
        @switchyard-complete=${() => course.markCompleted(id)}
      >
        <a slot="next" class="button primary" href="#/lessons/${next}"
          >${next ? 'Next lesson' : 'All lessons'}</a
        >
      </switchyard-playground>
    `;
  }

  private placeholder(problem?: string): TemplateResult {
    return html`<switchyard-placeholder theme=${this.theme} .problem=${problem}></switchyard-placeholder>`;
  }
}

/**
 * The work on a lesson from a link is kept under a name that its set-up decides, so two lessons with one id keep apart.
 * Any other link has no store. The playground itself reports a broken one.
 */
async function storeOfLink(link: string): Promise<string | undefined> {
  try {
    const scenario = await (await import('../element/share-link.ts')).scenarioIn(link);
    if (!('lesson' in scenario)) return undefined;
    const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(setupOf(scenario.lesson)));
    return `link:${new DataView(digest).getBigUint64(0).toString(16)}`;
  } catch {
    return undefined;
  }
}

define('switchyard-scenario', ScenarioPage);
