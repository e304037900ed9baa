import { pushRemote, sendingTo } from '../branches/remote-actions.ts';
import type { CommandResult } from '../public-types.ts';
import { Place } from '../session/place.ts';
import { Session } from '../session/session.ts';
import type { Console } from '../shell/shell.ts';
import { ensureIdentity, isComplete, readIdentity } from '../work/identity.ts';
import { workOf } from '../work/work.ts';

const COMMITTING = /\bgit\b.*\s(am|cherry-pick|commit|merge|pull|rebase|revert|stash|tag)(\s|$)/;
const PUSHING = /\bgit(\s+-[cC]\s+[^\s-]\S*|\s+-\S+)*\s+push(\s|;|$)/;
const NOT_PUSHED = 'The line was not run, so nothing was pushed.\n';

/**
 * A session in which the terminal heeds the stand-in name as the buttons do. It asks before it pushes commits with
 * that name, and in a repository of one's own it makes none.
 */
export class AppSession extends Session {
  private turns: Promise<unknown> = Promise.resolve();

  override execute(line: string, console: Console): Promise<CommandResult> {
    const result = this.turns.then(async () => {
      if (PUSHING.test(line) && !(await this.mayPush(line))) {
        console.write(NOT_PUSHED, 'stderr');
        return { line, exitCode: 1, stdout: '', stderr: NOT_PUSHED };
      }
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

  /** The line is not parsed. It is taken to push HEAD, and each branch and tag that it names. */
  private async mayPush(line: string): Promise<boolean> {
    const { snapshot } = this;
    if (snapshot?.head.oid === undefined) return true;
    const place = new Place(this.git, snapshot.top);
    const words = line.split(/[\s;'"]+/);
    const isRemote = (word: string): boolean =>
      word.includes('://') || snapshot.remotes.some(({ name }) => name === word);
    const named = words.map((word) => word.replace(/^\+|:.*/g, ''));
    const isSent = (ref: string): boolean => {
      const every = ref.startsWith('refs/tags/') ? '--tags' : '--all';
      return [ref, ref.replace(/^refs\/\w+\//, ''), every, '--mirror'].some((it) => named.includes(it));
    };
    try {
      const refs = await place.output(['for-each-ref', '--format=%(refname)', 'refs/heads', 'refs/tags']);
      const tips = ['HEAD', ...refs.split('\n').filter((ref) => ref !== '' && isSent(ref))];
      const sending = await sendingTo(place, words.findLast(isRemote) ?? pushRemote(snapshot), tips);
      return await workOf(this).actions.mayPush(sending);
    } catch {
      // Git says what is wrong with the repository, when the line runs.
      return true;
    }
  }

  private async knowsPerson(line: string): Promise<boolean> {
    const { stage, repo, asksForIdentity } = workOf(this);
    if (!asksForIdentity) return true;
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
