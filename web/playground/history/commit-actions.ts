import { css, html, type TemplateResult } from 'lit';
import type { Head, LoggedCommit } from '../../client/index.ts';
import type { Snapshot } from '../session/snapshot.ts';
import { shortId, visibleLine } from '../text.ts';
import type { Action, Choice } from '../work/action.ts';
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
export function switchChoices({ oid }: LoggedCommit, { head, history }: Snapshot): Action[] {
  const all = history.labels;
  const labels = all.filter((label) => label.oid === oid);
  const switches = labels.flatMap(({ kind, name }): Action[] => {
    if (kind === 'branch' && name !== head.branch)
      return [{ label: `Switch to ${name}`, argv: ['switch', name] }];
    const local = name.slice(name.indexOf('/') + 1);
    const isNew = kind === 'remote' && !all.some((it) => it.kind === 'branch' && it.name === local);
    return isNew ? [{ label: `Switch to ${local}`, argv: ['switch', '--track', name] }] : [];
  });
  const isDetachedHere = head.oid === oid && head.ref === undefined;
  const detach: Action = {
    label: 'Switch to this commit, on no branch',
    argv: ['switch', '--detach', idOf(oid)],
  };
  return [...switches.slice(0, MOST_BRANCHES), ...(isDetachedHere ? [] : [detach])];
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

function nameField(): TemplateResult {
  return html`<label
    >Name <input name="name" autocapitalize="off" autocomplete="off" spellcheck="false" required autofocus
  /></label>`;
}

/** Git would take such a name for an option. */
function checkDash(name: string): string | undefined {
  return name.startsWith('-') ? 'A name cannot start with a dash.' : undefined;
}

async function createBranch(work: Work, commit: LoggedCommit): Promise<void> {
  const answer = await work.ask({
    title: 'New branch',
    content: html`${summaryOf(commit)} ${nameField()}
      <label><input type="checkbox" name="switches" checked /> Switch to it</label>`,
    buttons: [{ label: 'Create branch' }],
    async check({ fields: { name = '' } }) {
      await work.repo.preview.branch.create({ name: name.trim(), startPoint: commit.oid });
      return checkDash(name.trim());
    },
  });
  if (answer === undefined) return;
  const name = answer.fields.name?.trim() ?? '';
  const verb = answer.fields.switches ? ['switch', '-c'] : ['branch'];
  await work.run({ label: `Create the branch ${name}`, argv: [...verb, name, idOf(commit.oid)] });
}

async function createTag(work: Work, commit: LoggedCommit): Promise<void> {
  const answer = await work.ask({
    title: 'New tag',
    content: html`${summaryOf(commit)} ${nameField()}
      <label>Message (optional) <input name="message" autocomplete="off" /></label>`,
    buttons: [{ label: 'Create tag' }],
    async check({ fields: { name = '' } }) {
      await work.repo.preview.tag.create({ name: name.trim(), target: commit.oid });
      return checkDash(name.trim());
    },
  });
  if (answer === undefined) return;
  const name = answer.fields.name?.trim() ?? '';
  const message = answer.fields.message?.trim() ?? '';
  // Git would take a message that starts with # for a comment.
  const cleanup = message.startsWith('#') ? ['--cleanup=whitespace'] : [];
  const annotation = message ? ['-m', message, ...cleanup] : [];
  await work.run({ label: `Create the tag ${name}`, argv: ['tag', ...annotation, name, idOf(commit.oid)] });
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
