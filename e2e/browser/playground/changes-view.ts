import { dirname } from 'node:path';
import { expect, type Locator, type Page } from '@playwright/test';
import { runGit, sh, temporaryDirectory } from '../../oracle/native.ts';
import type { Playground } from './app.ts';

const STATE = ['ls-files --stage', 'status --porcelain -uall', 'diff --full-index', 'log --format=%T%n%B'];

/** The Changes view of a repository, of which native git has a twin. */
export class ChangesView {
  readonly root: Locator;
  readonly lines: Locator;
  readonly message: Locator;

  constructor(
    readonly page: Page,
    readonly twin: string,
  ) {
    this.root = page.locator('switchyard-changes');
    this.lines = this.root.getByRole('grid');
    this.message = this.root.getByRole('textbox', { name: 'Commit message' });
  }

  /** Has native git make a repository with a script, and imports that from the page of repositories. */
  static async of({ page }: Playground, script: string) {
    const twin = `${temporaryDirectory()}/twin`;
    const identity = 'git config user.name Ada; git config user.email ada@example.com';
    sh(dirname(twin), `git init -q twin; cd twin; ${identity}\n${script}`);
    await page.getByLabel('Import a folder').setInputFiles(twin);
    await expect(page.getByRole('link', { name: 'twin' })).toBeVisible();
    return new ChangesView(page, twin).show();
  }

  async show() {
    await this.page.getByRole('tab', { name: 'Changes' }).click();
    await this.message.waitFor();
    return this;
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  /** A button of the open dialog. */
  answer(name: string) {
    return this.page.getByRole('dialog').getByRole('button', { name, exact: true }).click();
  }

  undo() {
    return this.page.locator('switchyard-action-bar').getByRole('button', { name: 'Undo' }).click();
  }

  list(group: 'Conflicted' | 'Unstaged' | 'Staged' | 'Stashed') {
    return this.root.getByRole('listbox', { name: `${group} files`, exact: true });
  }

  file(group: Parameters<ChangesView['list']>[0], path: string) {
    return this.list(group).getByRole('option', { name: `${path},` });
  }

  /** The numbers beside a changed line, by which it is chosen. */
  gutter(text: string) {
    return this.lines
      .locator('.cell:not(.same)')
      .filter({ has: this.page.getByText(text, { exact: true }) })
      .locator('.gutter');
  }

  /** What a git line prints in the app's repository. */
  git(line: string): Promise<string> {
    return this.root.evaluate(
      async ({ session }, argv) => (await session.git.run(argv, { cwd: '/twin' })).stdout,
      line.split(' '),
    );
  }

  /** Runs a git line in both repositories, where it may stop at a conflict. */
  async both(line: string) {
    runGit(this.twin, line.split(' '));
    await this.git(line);
  }

  /** Writes a file in both repositories. */
  async write(path: string, text: string) {
    sh(this.twin, `cat > '${path}'`, { stdin: text });
    await this.root.evaluate(
      ({ session }, [path, text]) => session.git.fs.promises.writeFile(`/twin/${path}`, text),
      [path, text],
    );
  }

  /** Runs a script in the twin. The app's index, files and commits must then come to be the same, and be drawn. */
  async expectAsAfter(script: string) {
    sh(this.twin, script);
    const expected = STATE.map((line) => runGit(this.twin, line.split(' ')).stdout);
    await expect
      .poll(() => Promise.all(STATE.map((line) => this.git(line))), { intervals: [50, 100, 250] })
      .toEqual(expected);
    await this.root.evaluate(({ session }) => session.refresh());
  }
}
