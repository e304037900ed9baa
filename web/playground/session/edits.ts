import { GitError, type Git } from '../../client/index.ts';
import { writeEdit } from '../editor/write-edit.ts';
import { relativePath } from '../paths.ts';
import { labelOf } from '../shell/undo-step.ts';
import { quote } from '../shell/words.ts';

/** After so long without a key, typing in a file begins a new step for undo. */
const PAUSE_MS = 60_000;

/** What one editor knows of its file. Each save brings it up to date. */
export interface Seen {
  /** The text that the editor last read or saved. A file that holds another was changed by something else. */
  text: string;
  /** Where a version went that could not be merged with an edit. */
  displacedTo?: string;
}

/** Saves the editor's files so that a stretch of typing in one of them is one step in the undo history. */
export class Edits {
  private saving: Promise<unknown> = Promise.resolve();
  /** The save that has not begun yet. It takes the newest text of its file. */
  private waiting: { readonly seen: Seen; text: string; readonly saved: Promise<void> } | undefined;
  private lastSavedAt = -Infinity;

  constructor(
    private readonly git: Git,
    /** The top of the work tree. */
    private readonly top: () => string,
  ) {}

  save(path: string, text: string, seen: Seen): Promise<void> {
    if (this.waiting?.seen === seen) {
      this.waiting.text = text;
      return this.waiting.saved;
    }
    const saved: Promise<void> = this.saving.then(() => {
      if (this.waiting === waiting) this.waiting = undefined;
      return this.write(path, waiting.text, seen);
    });
    const waiting = (this.waiting = { seen, text, saved });
    this.saving = saved.catch(() => undefined);
    return saved;
  }

  /** Resolves when the saves that have been asked for have ended. */
  async whenSaved(): Promise<void> {
    await this.saving;
  }

  private async write(path: string, text: string, seen: Seen): Promise<void> {
    const label = labelOf(`edit ${quote(relativePath(this.top(), path))}`);
    const amend = performance.now() - this.lastSavedAt < PAUSE_MS;
    this.lastSavedAt = performance.now();
    try {
      const beside = await this.git.group((group) => writeEdit(group, path, seen.text, text), {
        label,
        amend,
      });
      seen.text = text;
      seen.displacedTo = beside ?? seen.displacedTo;
    } catch (error) {
      if (!(error instanceof GitError) || error.code !== 'changed-meanwhile') throw error;
      await this.write(path, text, seen);
    }
  }
}
