import { html, type TemplateResult } from 'lit';
import type { RemoteInfo } from '../../client/index.ts';
import { visibleLine } from '../text.ts';
import type { Work } from '../work/work.ts';
import { createAndSwitch, renameBranch } from './branch-actions.ts';
import { publish } from './remote-actions.ts';
import { field } from '../work/dialog.ts';

/** A branch's name has no spaces, so those become hyphens. */
export function branchNameOf(typed = ''): string {
  return typed.trim().replace(/\s+/g, '-');
}

export async function newBranch(work: Work, startPoint?: string): Promise<void> {
  const start = startPoint ?? work.session.snapshot?.head.branch ?? 'HEAD';
  const content = html`${field('Branch name', 'name', { isFirst: true })}
    <p class="soft">It starts at <code>${visibleLine(start)}</code>, and you switch to it.</p>`;
  await work.askAndRun({ title: 'New branch', content, verb: 'Create branch' }, ({ name }) =>
    createAndSwitch(branchNameOf(name), startPoint),
  );
}

export async function askToRename(work: Work, branch: string): Promise<void> {
  const content = field('Branch name', 'name', { value: branch, isFirst: true });
  await work.askAndRun({ title: `Rename ${branch}`, content, verb: 'Rename' }, ({ name }) =>
    renameBranch(branch, branchNameOf(name)),
  );
}

/** Gives the remote's name, if it was added. */
export async function addRemote(work: Work): Promise<string | undefined> {
  const suggestion = work.session.snapshot?.remotes.length === 0 ? 'origin' : '';
  const content = html`${urlField('')} ${field('Remote name', 'name', { value: suggestion })}
    ${field('CORS proxy (optional)', 'proxy', { isOptional: true })}
    <p class="soft">
      Most hosts answer a browser only through a proxy. It sees your token, so use one you trust.
    </p>`;
  let added = '';
  const isDone = await work.askAndRun({ title: 'Add a remote', content, verb: 'Add remote' }, (fields) => {
    const name = (added = fields.name?.trim() ?? '');
    const url = checkedUrl(fields.url);
    const proxy = fields.proxy?.trim() ?? '';
    return {
      label: `Add remote ${name}`,
      argv: ['remote', 'add', '--', name, url],
      alsoArgv: proxy ? [['config', 'http.corsProxy', proxy]] : [],
    };
  });
  return isDone ? added : undefined;
}

export async function changeUrl(work: Work, { name, url }: RemoteInfo): Promise<void> {
  await work.askAndRun({ title: `The URL of ${name}`, content: urlField(url), verb: 'Save' }, (fields) => ({
    label: `Change the URL of ${name}`,
    argv: ['remote', 'set-url', '--', name, checkedUrl(fields.url)],
  }));
}

/** Publishes to the only remote. With none or several, it asks first. */
export async function publishSomewhere(work: Work, branch: string): Promise<void> {
  const remote = await chooseRemote(work, branch);
  if (remote !== undefined) await work.run(publish(branch, remote));
}

async function chooseRemote(work: Work, branch: string): Promise<string | undefined> {
  const names = work.session.snapshot?.remotes.map(({ name }) => name) ?? [];
  if (names.length <= 1) return names[0] ?? addRemote(work);
  const option = (name: string): TemplateResult =>
    html`<option value=${name} ?selected=${name === 'origin'}>${visibleLine(name)}</option>`;
  const answer = await work.ask({
    title: `Publish ${branch}`,
    content: html`<label
      >Remote
      <select name="remote" autofocus>
        ${names.map(option)}
      </select></label
    >`,
    buttons: [{ label: 'Publish' }],
  });
  return answer?.fields.remote;
}

function urlField(value: string): TemplateResult {
  return field('URL', 'url', { value, isFirst: true });
}

function checkedUrl(typed = ''): string {
  const url = typed.trim();
  if (!/^(https?:\/\/|file:\/\/|\.{0,2}\/)/i.test(url))
    throw new Error('A browser reaches a server only by HTTP, so the URL starts with https://.');
  if (/^https?:\/\/[^/]*:[^/]*@/i.test(url))
    throw new Error(
      'A password in the URL would be stored with the repository. Leave it out, and you will be asked for it.',
    );
  return url;
}
