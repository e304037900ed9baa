import { css, html, type TemplateResult } from 'lit';
import type { Head, LoggedCommit } from '../../client/index.ts';
import { createAndSwitch, detachAt, localName, switchTo } from '../branches/branch-actions.ts';
import { branchNameOf } from '../branches/forms.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { shortId, visibleLine } from '../text.ts';
import type { Action, Choice } from '../work/action.ts';
import { field } from '../work/dialog.ts';
import type { Work } from '../work/work.ts';

const MOST_BRANCHES = 4;

const RESETS = {
  soft: [
    'Keep the changes, staged',
    'Soft: your files stay as they are, and what the later commits changed is ready to commit again.',
  ],
  mixed: ['Keep the changes, unstaged', 'Mixed: your files stay as they are, and nothing is staged.'],
  hard: [
    'Discard the changes',
    'Hard: tracked files become as they are in this commit. Uncommitted edits go too.',
  ],
};

const formStyles = css`
  fieldset {
    display: grid;
    gap: 10px;
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  legend {
    margin-bottom: 10px;
    padding: 0;
  }
  .option {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 0 10px;
    align-items: center;
  }
  .option input[type='radio'] {
    width: auto;
    margin: 0;
  }
  .option .soft {
    grid-column: 2;
    font-size: 13px;
    font-weight: 400;
  }
`;

/** The ways to bring HEAD to a commit: by each branch that is there, or detached. */
export function switchChoices({ oid }: LoggedCommit, { head, history, remotes }: Snapshot): Action[] {
  const labels = history.labels.filter((label) => label.oid === oid);
  const remoteNames = remotes.map(({ name }) => name);
  const switches = labels.flatMap(({ kind, name }): Action[] => {
    if (kind === 'branch') return name === head.branch ? [] : [switchTo(name)];
    const local = localName({ name }, remoteNames);
    const isNew =
      kind === 'remote' && !history.labels.some((it) => it.kind === 'branch' && it.name === local);
    return isNew ? [{ ...createAndSwitch(local, name), label: `Switch to ${local}` }] : [];
  });
  const isDetachedHere = head.oid === oid && head.ref === undefined;
  return [...switches.slice(0, MOST_BRANCHES), ...(isDetachedHere ? [] : [detachAt(idOf(oid))])];
}

export function namingChoices(work: Work, commit: LoggedCommit): Choice[] {
  return [
    { label: 'New branch here…', choose: () => createBranch(work, commit) },
    { label: 'New tag here…', choose: () => createTag(work, commit) },
  ];
}

/** What changes the current branch. A merge is picked or reverted as a whole, against its first parent. */
export function branchChoices(work: Work, commit: LoggedCommit, head: Head): Choice[] {
  const id = idOf(commit.oid);
  const here = head.branch ?? 'HEAD';
  const mainline = commit.parents.length > 1 ? ['--mainline', '1'] : [];
  const pick: Action = { label: `Cherry-pick onto ${here}`, argv: ['cherry-pick', ...mainline, id] };
  return [
    ...(commit.oid === head.oid ? [] : [pick]),
    { label: 'Revert', argv: ['revert', '--no-edit', ...mainline, id] },
    { label: `Reset ${here} to here…`, choose: () => reset(work, commit, here) },
  ];
}

/** Long enough to name one object in the largest repositories, and short enough to read in a line. */
export function idOf(oid: string): string {
  return oid.slice(0, 12);
}

function summaryOf({ oid, subject }: LoggedCommit): TemplateResult {
  return html`<p class="clip soft"><code>${shortId(oid)}</code> ${visibleLine(subject)}</p>`;
}

async function createBranch(work: Work, commit: LoggedCommit): Promise<void> {
  const id = idOf(commit.oid);
  const content = html`${summaryOf(commit)} ${field('Branch name', 'name', { isFirst: true })}
    <label><input type="checkbox" name="switches" checked /> Switch to it</label>`;
  await work.askAndRun({ title: 'New branch', content, verb: 'Create branch' }, (fields) => {
    const name = branchNameOf(fields.name);
    if (fields.switches) return createAndSwitch(name, id);
    return { label: `Create branch ${name}`, argv: ['branch', '--', name, id] };
  });
}

async function createTag(work: Work, commit: LoggedCommit): Promise<void> {
  const content = html`${summaryOf(commit)} ${field('Tag name', 'name', { isFirst: true })}
  ${field('Message (optional)', 'message', { isOptional: true })}`;
  await work.askAndRun({ title: 'New tag', content, verb: 'Create tag' }, (fields) => {
    const name = fields.name?.trim() ?? '';
    const message = fields.message?.trim() ?? '';
    // Git would take a message that starts with # for a comment.
    const cleanup = message.startsWith('#') ? ['--cleanup=whitespace'] : [];
    const annotation = message ? ['-m', message, ...cleanup] : [];
    return { label: `Create tag ${name}`, argv: ['tag', ...annotation, '--', name, idOf(commit.oid)] };
  });
}

async function reset(work: Work, commit: LoggedCommit, here: string): Promise<void> {
  const option = ([mode, [title, detail]]: [string, string[]]): TemplateResult => html`
    <label class="option">
      <input
        type="radio"
        name="mode"
        value=${mode}
        ?checked=${mode === 'mixed'}
        ?autofocus=${mode === 'mixed'}
      />
      <b>${title}</b> <span class="soft">${detail}</span>
    </label>
  `;
  const answer = await work.ask({
    title: `Reset ${here}`,
    content: html`${summaryOf(commit)}
      <fieldset>
        <legend>
          <code>${visibleLine(here)}</code> moves to this commit. What about the changes made since?
        </legend>
        ${Object.entries(RESETS).map(option)}
      </fieldset>`,
    buttons: [{ label: 'Reset' }],
    styles: formStyles,
  });
  if (answer === undefined) return;
  const { mode } = answer.fields;
  await work.run({
    label: `Reset ${here}`,
    argv: ['reset', `--${mode}`, idOf(commit.oid)],
    confirm: mode === 'hard' ? 'if-work-is-lost' : undefined,
  });
}
