import type { CommandResult } from '../public-types.ts';
import { Session } from '../session/session.ts';
import type { Console } from '../shell/shell.ts';
import { ensureIdentity, isComplete, readIdentity } from '../work/identity.ts';
import { workOf } from '../work/work.ts';

const COMMITTING = /\bgit\b.*\s(am|cherry-pick|commit|merge|pull|rebase|revert|stash|tag)(\s|$)/;

/** The session of a repository of one's own, in which the terminal makes no commit under the stand-in name either. */
export class OwnSession extends Session {
  private turns: Promise<unknown> = Promise.resolve();

  override execute(line: string, console: Console): Promise<CommandResult> {
    const result = this.turns.then(async () => {
      // Git refuses an empty name, which also stops a commit that an alias or a script makes.
      const env = (await this.knowsPerson(line)) ? console.env : { ...console.env, GIT_AUTHOR_NAME: '' };
      return super.execute(line, { ...console, env });
    });
    this.turns = result.catch(() => undefined);
    return result;
  }

  override async whenIdle(): Promise<void> {
    await super.whenIdle();
    await this.turns;
  }

  private async knowsPerson(line: string): Promise<boolean> {
    const { stage, repo } = workOf(this);
    // The line may set the identity itself, and outside a repository there is none to read.
    if (/user\.name|GIT_AUTHOR_NAME/.test(line) || this.snapshot === undefined) return true;
    try {
      return COMMITTING.test(line) ? await ensureIdentity(stage, repo) : isComplete(await readIdentity(repo));
    } catch {
      // Git says what is wrong with the config, when the line runs.
      return true;
    }
  }
}
