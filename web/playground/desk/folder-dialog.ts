import { html, nothing, type TemplateResult } from 'lit';
import type { MirrorConflict, SkippedPath } from '../../client/index.ts';
import { visible, visibleLine } from '../text.ts';
import { listing, prospectStyles } from '../work/prospect.ts';
import type { Work } from '../work/work.ts';
import type { FolderLink } from './folder-link.ts';

const REASONS: Record<SkippedPath['reason'], string> = {
  name: 'the disk does not allow its name',
  symlink: 'the folder cannot hold a link',
  mode: 'not executable in the folder',
  locked: 'git is at work in the folder',
  busy: 'it was being changed',
  'in-the-way': 'an ignored file is in its way',
  refused: 'denied, or too large',
};

/** Tells how a repository and its folder stand, and settles what has changed on both sides. */
export async function showFolder(work: Work, link: FolderLink): Promise<void> {
  const neededPermission = link.needsPermission;
  await link.connect('ask');
  if (neededPermission && link.trouble === undefined) return;

  const { conflicts = [], skipped = [] } = link.outcome ?? {};
  const answer = await work.ask({
    title: `The folder ${link.name}`,
    content: html`
      <p>
        Changes here go to the folder at once. Changes there come in by themselves, at the latest when you
        return to this window.
      </p>
      ${link.problem ? html`<p class="alert">${visible(link.problem)}</p>` : nothing}
      ${conflicts.length > 0 ? html`<p>These changed on both sides. Undo brings back the version that you do not keep.</p>` : nothing}
      <div class="effects" ?hidden=${conflicts.length + skipped.length === 0}>
        ${conflicts.map(choiceFor)}
        ${listing('Left out', skipped, ({ path, reason }) => [path, REASONS[reason]])}
      </div>
    `,
    buttons: conflicts.length > 0 ? [{ label: 'Settle' }] : [],
    dismiss: 'Close',
    styles: prospectStyles,
  });
  for (const keep of ['store', 'folder'] as const) {
    const paths = conflicts.filter((_, at) => answer?.fields[at] === keep).map(({ path }) => path);
    if (paths.length > 0) await link.resolve(paths, keep);
  }
}

function choiceFor({ path, kind, store, folder }: MirrorConflict, at: number): TemplateResult {
  return html`<label>
    ${kind === 'repository' ? 'The branches, commits and index' : visibleLine(path)}
    <select name=${at}>
      <option value="">Decide later</option>
      <option value="store">Keep the browser’s (${store})</option>
      <option value="folder">Keep the folder’s (${folder})</option>
    </select>
  </label>`;
}
