import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { expect, type Locator, type Page } from '@playwright/test';
import { build } from 'vite';
import { ROOT } from '../../../scripts/build/package.ts';

/** Builds the app into a new temporary directory, and gives that. */
export async function buildApp() {
  const outDir = fs.mkdtempSync(`${tmpdir()}/switchyard-app-`);
  await build({ configFile: `${ROOT}/vite.app.config.ts`, logLevel: 'error', build: { outDir } });
  return outDir;
}

/** One build of the app for the whole run, among its results. `SWITCHYARD_APP` may name a finished build. */
export async function sharedApp() {
  if (process.env.SWITCHYARD_APP) return process.env.SWITCHYARD_APP;
  const shared = `${ROOT}/test-results/${process.env.SWITCHYARD_RUN}/app`;
  if (fs.existsSync(shared)) return shared;
  const built = await buildApp();
  const copy = `${shared}-${process.pid}`;
  fs.cpSync(built, copy, { recursive: true });
  fs.rmSync(built, { recursive: true });
  // Another worker may have been quicker.
  await fs.promises.rename(copy, shared).catch(() => fs.rmSync(copy, { recursive: true }));
  return shared;
}

/** A workbench as a person meets it: the whole app, or one element. */
export class Playground {
  readonly status: Locator;
  readonly screen: Locator;
  readonly editor: Locator;
  private readonly terminal: Locator;

  constructor(
    readonly page: Page,
    readonly root: Locator = page.locator('body'),
  ) {
    this.status = root.locator('switchyard-status:visible');
    this.terminal = root.locator('switchyard-terminal:visible');
    this.screen = this.terminal.locator('.xterm-rows');
    this.editor = root.locator('.cm-content:visible');
  }

  async ready(timeout = 60_000) {
    await expect(this.screen).toContainText('$', { timeout });
    return this;
  }

  /** In the layout for work, the terminal is there on request. */
  async openTerminal(timeout = 60_000) {
    await this.button('Terminal').click({ timeout });
    return this.ready();
  }

  button(name: string | RegExp) {
    return this.root.getByRole('button', { name, exact: true });
  }

  /** Types a line and Enter, and does not wait for its end. */
  async begin(line: string) {
    await this.terminal.locator('textarea').focus();
    await this.page.keyboard.insertText(line);
    await this.page.keyboard.press('Enter');
  }

  /** Types a line, and gives what it printed once the panels show its result. */
  async type(line: string) {
    await this.begin(line);
    return this.finished();
  }

  /** Waits for the line that is running, and gives what it printed. */
  finished(): Promise<string> {
    return this.terminal.evaluate(async ({ session }) => {
      await session.whenIdle();
      return session.lastCommand.stdout + session.lastCommand.stderr;
    });
  }
}
