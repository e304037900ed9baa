import { css, html, nothing, type TemplateResult } from 'lit';
import type { MirrorConflict, SkippedPath } from '../../client/index.ts';
import { hunksBetween } from '../diff/text-hunks.ts';
import { counted, visible, visibleLine } from '../text.ts';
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

/** The differences are shown for this many conflicts, of up to this size, and with this many lines a side. */
const MOST_COMPARED = 20;
const MOST_BYTES = 200_000;
const MOST_LINES = 6;

const styles = css`
  ${prospectStyles}
  .conflict {
    display: grid;
    gap: 6px;
  }
  .sides {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 6px;
  }
  pre {
    margin: 2px 0 0;
    padding: 6px 8px;
    border-radius: 6px;
    background: var(--wash);
    font: 12px/1.4 var(--mono);
    white-space: pre-wrap;
  }
`;

/** Tells how a repository and its folder stand, and settles what has changed on both sides. `refusal` is why that has just failed. */
export async function showFolder(work: Work, link: FolderLink, refusal?: string): Promise<void> {
  const neededPermission = link.needsPermission;
  await link.connect('ask');
  if (neededPermission && link.trouble === undefined) return;

  const { conflicts = [], skipped = [] } = link.outcome ?? {};
  const problem = link.problem ?? refusal;
  const compared = conflicts.slice(0, MOST_COMPARED);
  const differences = await Promise.all(compared.map((conflict) => differenceIn(link, conflict)));
  const answer = await work.ask({
    title: `The folder ${link.name}`,
    content: html`
      <p>
        Changes here go to the folder at once. Changes there come in by themselves, at the latest when you
        return to this window.
      </p>
      ${problem ? html`<p class="alert">${visible(problem)}</p>` : nothing}
      ${conflicts.length > 0 ? html`<p>These changed on both sides. Undo brings back the version that you do not keep.</p>` : nothing}
      <div
        class="effects"
        role="group"
        aria-label="Paths"
        tabindex="0"
        ?hidden=${conflicts.length + skipped.length === 0}
      >
        ${conflicts.map((conflict, at) => html`<div class="conflict">${choiceFor(conflict, at)} ${differences[at]}</div>`)}
        ${listing('Left out', skipped, ({ path, reason }) => [path, REASONS[reason]])}
      </div>
    `,
    buttons: conflicts.length > 0 ? [{ label: 'Settle' }] : [],
    dismiss: 'Close',
    styles,
  });
  for (const keep of ['store', 'folder'] as const) {
    const paths = conflicts.filter((_, at) => answer?.fields[at] === keep).map(({ path }) => path);
    if (paths.length === 0) continue;
    await link.resolve(paths, keep);
    // The folder's version may have changed meanwhile, and then has to be looked at again.
    if (link.problem !== undefined) return showFolder(work, link, link.problem);
  }
}

/** The lines that only one side has, if both hold a text. */
async function differenceIn(link: FolderLink, { path, kind }: MirrorConflict): Promise<unknown> {
  if (kind !== 'file') return nothing;
  const { store, folder } = await link.versionsOf(path);
  const isText = (bytes: Uint8Array): boolean => bytes.length <= MOST_BYTES && !bytes.includes(0);
  if (!store || !folder || !isText(store) || !isText(folder)) return nothing;
  const decoder = new TextDecoder();
  const lines = hunksBetween(decoder.decode(store), decoder.decode(folder), 0)?.flatMap((hunk) => hunk.lines);
  if (lines === undefined) return nothing;
  const side = (caption: string, sign: '-' | '+'): TemplateResult => {
    const own = lines.filter(({ kind }) => kind === sign);
    const shown = own.slice(0, MOST_LINES).map(({ text }) => visible(text.trimEnd().slice(0, 200)));
    if (own.length > MOST_LINES) shown.push(`… and ${counted(own.length - MOST_LINES, 'other line')}`);
    return html`<div>
      <span class="soft">${caption}</span>
      <pre>${own.length === 0 ? '(no lines)' : shown.join('\n')}</pre>
    </div>`;
  };
  return html`<div class="sides">
    ${side('Only in the browser', '-')} ${side('Only in the folder', '+')}
  </div>`;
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
