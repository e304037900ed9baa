import { html } from 'lit';
import type { CallOptions, Repo, StashEntry } from '../../client/index.ts';
import type { Action } from '../work/action.ts';
import type { Work } from '../work/work.ts';

/** Asks what to stash, and under which name, and does so. */
export async function askToStash(work: Work, hasStaged: boolean): Promise<void> {
  const answer = await work.ask({
    title: 'Stash changes',
    content: html`
      <p>A stash puts your changes aside, and takes them out of the files until you apply it.</p>
      <label>Name (optional) <input name="message" autofocus /></label>
      <label>
        What to stash
        <select name="scope">
          <option value="--include-untracked">All changes, with new files</option>
          <option value="">Changes to tracked files</option>
          <option value="--staged" ?disabled=${!hasStaged}>Only what is staged</option>
        </select>
      </label>
    `,
    buttons: [{ label: 'Stash' }],
  });
  if (answer === undefined) return;
  const { message = '', scope } = answer.fields;
  const name = message.trim() === '' ? [] : ['-m', message.trim()];
  await work.run({ label: 'Stash changes', argv: ['stash', 'push', ...(scope ? [scope] : []), ...name] });
}

export function stashActions({ name, commit }: StashEntry): Record<'apply' | 'pop' | 'drop', Action> {
  // Another tab may push an entry meanwhile, which gives every other a new number.
  const onEntry = (call: 'apply' | 'pop' | 'delete') => async (repo: Repo, options: CallOptions) => {
    const entries = (await repo.stash.list()).filter((entry) => entry.commit === commit);
    const entry = entries.find((it) => it.name === name) ?? entries[0];
    if (entry === undefined) throw new Error('This stash is no longer in the list.');
    return repo.stash[call]({ ...options, stash: entry.name });
  };
  return {
    apply: { label: 'Apply', argv: ['stash', 'apply', name], call: onEntry('apply') },
    pop: { label: 'Apply and drop', argv: ['stash', 'pop', name], call: onEntry('pop') },
    drop: { label: 'Drop', argv: ['stash', 'drop', name], call: onEntry('delete'), confirm: 'always' },
  };
}
