import { html } from 'lit';
import type { StatusConflict } from '../../client/index.ts';
import { unlessMissing } from '../files.ts';
import { resolvePath } from '../paths.ts';
import { counted, visibleLine } from '../text.ts';
import type { Work } from '../work/work.ts';
import { leftoverMarkers } from './markers.ts';

const MOST_BYTES = 20_000_000;
const MOST_LISTED = 10;

/**
 * Whether staging these conflicts may go on. If markers remain in one, the person is asked first.
 * With `inPassing`, the person has not chosen these files, and is also asked about those that never had markers.
 */
export async function mayMarkResolved(
  work: Work,
  conflicts: readonly StatusConflict[],
  inPassing = false,
): Promise<boolean> {
  const doubts: { path: string; doubt: string }[] = [];
  for (const conflict of conflicts) {
    const doubt = await doubtAbout(work, conflict, inPassing);
    if (doubt) doubts.push({ path: conflict.path, doubt });
  }
  if (doubts.length === 0) return true;
  const left = doubts.length - MOST_LISTED;
  const answer = await work.ask({
    title: 'This does not look resolved',
    content: html`
      <ul>
        ${doubts.slice(0, MOST_LISTED).map(({ path, doubt }) => html`<li><code>${visibleLine(path)}</code> ${doubt}</li>`)}
        ${left > 0 ? html`<li>and ${counted(left, 'other file')}</li>` : ''}
      </ul>
      <p>Git would take each file just as it is, and the next commit would hold it.</p>
    `,
    buttons: [{ label: 'Mark resolved anyway', kind: 'danger' }],
    dismiss: 'Keep working on it',
  });
  return answer !== undefined;
}

async function doubtAbout(
  work: Work,
  { path, versions }: StatusConflict,
  inPassing: boolean,
): Promise<string | undefined> {
  const fs = work.session.git.fs.promises;
  const file = resolvePath(work.repo.dir, path);
  const stats = await unlessMissing(fs.lstat(file));
  const isReadable = stats?.type === 'file' && stats.size <= MOST_BYTES;
  const text = isReadable ? await fs.readFile(file, 'utf8') : undefined;
  const [first] = leftoverMarkers(text ?? '');
  if (first !== undefined) return `still has conflict markers, from line ${first}.`;
  const [, ours, theirs] = versions;
  const hadMarkers = ours !== undefined && theirs !== undefined && text !== undefined && !text.includes('\0');
  return inPassing && !hadMarkers ? 'has a conflict without markers, and no side was chosen.' : undefined;
}
