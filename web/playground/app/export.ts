import { html } from 'lit';
import { GitError, type Git } from '../../client/index.ts';
import { problemOf } from '../problem.ts';
import { visible, visibleLine } from '../text.ts';
import { ask } from '../work/dialog.ts';
import { prospectStyles } from '../work/prospect.ts';
import { download } from './download.ts';

/** The errors of a lazy clone whose server does not give a file. */
const WITHHELD = new Set(['not-downloaded', 'unauthorized', 'forbidden']);

/** Saves a repository as a zip. If some files cannot be had, it names them, and offers all the rest. */
export async function exportRepository(stage: ParentNode, git: Git, name: string): Promise<void> {
  const dir = `/${name}`;
  try {
    download(`${name}.zip`, await git.exportZip({ dir }));
  } catch (error) {
    if (!(error instanceof GitError) || !WITHHELD.has(error.code)) throw error;
    const lacks: string[] = [];
    const zip = await git.exportZip({ dir, damaged: 'skip', onWarning: (text) => lacks.push(text) });
    const content = html`
      <p class="alert">${visible(problemOf(error, 'Download all'))}</p>
      <p>The zip has your commits, your edits and every file that is here. It lacks these:</p>
      <ul class="effects" aria-label="Left out" tabindex="0">
        ${lacks.map((text) => html`<li>${visibleLine(text)}</li>`)}
      </ul>
    `;
    const answer = await ask(stage, {
      title: `Export part of ${name}?`,
      content,
      buttons: [{ label: 'Export what is here' }],
      styles: prospectStyles,
    });
    if (answer !== undefined) download(`${name}-incomplete.zip`, zip);
  }
}
