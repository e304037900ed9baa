import { html, nothing, type TemplateResult } from 'lit';
import { GitError, type Progress } from '../../client/index.ts';
import { remember } from '../preferences.ts';
import { problemOf } from '../problem.ts';
import { visible } from '../text.ts';

export type Section = 'saved' | 'clone' | 'create' | 'import' | 'folder';

interface Page {
  readonly isConnected: boolean;
  requestUpdate(): void;
  /** Called as an attempt begins. */
  onBegin(): void;
  /** Called after an attempt that has opened no repository, to read what it has changed. */
  onDone(): Promise<void>;
  onDamage(): void;
}

/** What the Repositories page is busy with, how far that has come, and why the last attempt failed. */
export class Attempts {
  busy: Section | undefined;
  progress: Progress | undefined;
  private problem: { section: Section; text: string } | undefined;
  private running = new AbortController();

  constructor(private readonly page: Page) {}

  readonly onProgress = (progress: Progress): void => {
    this.progress = progress;
    this.page.requestUpdate();
  };

  /** For a download that `cancel` is to stop. */
  newSignal(): AbortSignal {
    this.running = new AbortController();
    return this.running.signal;
  }

  cancel(): void {
    this.running.abort();
  }

  /** Does something, and shows its failure in a section. If it gives the name of a repository, that is opened. */
  async run(section: Section, work: () => Promise<unknown>): Promise<void> {
    const { page } = this;
    this.busy = section;
    this.problem = undefined;
    this.progress = undefined;
    page.onBegin();
    page.requestUpdate();
    try {
      const name = await work();
      if (typeof name === 'string' && page.isConnected) return openRepository(name);
      await page.onDone();
    } catch (error) {
      const code = error instanceof GitError ? error.code : undefined;
      if (code === 'corrupt-store') page.onDamage();
      if (code !== 'aborted') this.problem = { section, text: problemOf(error, 'Download all') };
    } finally {
      this.busy = undefined;
      page.requestUpdate();
    }
  }

  problemIn(section: Section): TemplateResult | typeof nothing {
    if (this.problem?.section !== section) return nothing;
    return html`<p class="alert" role="alert" tabindex="-1">${visible(this.problem.text)}</p>`;
  }

  submitting(
    section: Section,
    add: (value: (name: string) => string) => Promise<string>,
  ): (event: Event) => void {
    return (event) => {
      event.preventDefault();
      const data = new FormData(event.target as HTMLFormElement);
      void this.run(section, () => add((name) => String(data.get(name) ?? '').trim()));
    };
  }
}

export function openRepository(name: string): void {
  remember('repository', name);
  location.hash = '#/';
}
