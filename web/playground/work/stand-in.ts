/** Keeps commits that were made as "You" from reaching a server unnoticed. */
import { html } from 'lit';
import type { Handle } from '../../client/index.ts';
import { fromByteString, toByteString } from '../byte-strings.ts';
import type { Place } from '../session/place.ts';
import { RENAMED } from '../session/rewrites.ts';
import { branchesOnServers, isServer } from '../session/servers.ts';
import { DEFAULTS } from '../session/setup.ts';
import { counted, shortId } from '../text.ts';
import { failureIn, type Action, type CommitList, type Sending } from './action.ts';
import { ask } from './dialog.ts';
import { ensureIdentity, readIdentity } from './identity.ts';
import { listing, prospectStyles } from './prospect.ts';

const STAND_IN = `${DEFAULTS.user.name} <${DEFAULTS.user.email}>`;

interface Unpushed {
  readonly oid: string;
  readonly parents: readonly string[];
  readonly subject: string;
  readonly isByStandIn: boolean;
}

/** True if the push may go ahead. `run` runs an action, and tells whether it was done. */
export async function mayPush(
  stage: ParentNode,
  place: Place,
  sending: Sending,
  run: (action: Action) => Promise<boolean>,
): Promise<boolean> {
  const commits = await standInCommits(place, sending);
  if (commits.length === 0) return true;
  const answer = await ask(stage, {
    title: `${counted(commits.length, 'commit')} without your name`,
    content: html`
      <p>The server would show <b>${STAND_IN}</b> in place of your name, for good.</p>
      <div class="effects" role="group" aria-label="Commits" tabindex="0">
        ${listing('Made as “You”', commits, ({ subject, oid }) => [subject, shortId(oid)])}
      </div>
      <p class="soft">
        With your name, such commits and those after them get new ids, on all of your branches. Files,
        messages and dates stay, and so does all that a server already has.
      </p>
    `,
    buttons: [
      { label: 'Use my name, and push', value: 'rename' },
      { label: 'Push as “You”', value: 'keep' },
    ],
    styles: prospectStyles,
  });
  if (answer?.button !== 'rename') return answer !== undefined;
  if (!(await ensureIdentity(stage, place.git.repo(place.directory))) || !(await run(CLAIM_COMMITS)))
    return false;
  // A tag stays on its old commit.
  return mayPush(stage, place, sending, run);
}

/** The commits by the stand-in that a push would be the first to bring to a server, newest first. */
export async function standInCommits(place: Place, { url, tips }: Sending): Promise<CommitList['commits']> {
  if (!isServer(url)) return [];
  const commits = await readUnpushed(place.git, place.directory, tips);
  return commits.filter(({ isByStandIn }) => isByStandIn).reverse();
}

/** Makes the stand-in's commits again with the person's name, and moves each branch to the copies. No file changes. */
export const CLAIM_COMMITS: Action = {
  label: 'Put my name on my commits',
  argv: ['update-ref', '--stdin'],
  call: ({ dir }, { signal }, git) =>
    git.group((group) => claimCommits(group, dir), { label: 'update-ref --stdin', signal }),
};

async function claimCommits(git: Handle, cwd: string): Promise<void> {
  const repo = git.repo(cwd);
  const [{ name, email }, { operations }, head] = await Promise.all([
    readIdentity(repo),
    repo.status(),
    repo.head(),
  ]);
  if (operations.length > 0) throw new Error(`Finish or abort the ${operations[0]} first.`);
  const person = toByteString(new TextEncoder().encode(`${name} <${email}>`));

  const copies = new Map<string, string>();
  for (const { oid, parents, isByStandIn } of await readUnpushed(git, cwd, ['--branches', 'HEAD'])) {
    if (!isByStandIn && !parents.some((parent) => copies.has(parent))) continue;
    const original = await git.runBytes(['cat-file', 'commit', oid], { cwd });
    const copy = copyOf(toByteString(original.stdout), person, copies);
    const bytes = fromByteString(copy);
    copies.set(oid, (await output(git, cwd, ['hash-object', '-t', 'commit', '-w', '--stdin'], bytes)).trim());
  }

  const branches = await output(git, cwd, [
    'for-each-ref',
    '--format=%(objectname) %(refname)',
    'refs/heads',
  ]);
  const tips = [...branches.split('\n'), ...(head.ref === undefined ? [`${head.oid} HEAD`] : [])];
  const updates = tips.map((tip) => {
    const [oid = '', ref] = tip.split(' ');
    return copies.has(oid) ? `update ${ref} ${copies.get(oid)} ${oid}\n` : '';
  });
  await output(git, cwd, ['update-ref', '-m', RENAMED, '--stdin'], updates.join(''));
}

/** A commit's text with the person for the stand-in, and copies for parents. A signature would not hold, so it goes. */
function copyOf(commit: string, person: string, copies: ReadonlyMap<string, string>): string {
  const end = commit.includes('\n\n') ? commit.indexOf('\n\n') : commit.length;
  const headers = commit.slice(0, end).split(/\n(?! )/);
  const copied = headers.flatMap((header) => {
    const [key = ''] = header.split(' ', 1);
    const value = header.slice(key.length + 1);
    if (key.startsWith('gpgsig')) return [];
    if (key === 'parent') return `parent ${copies.get(value) ?? value}`;
    const isStandIn = (key === 'author' || key === 'committer') && value.startsWith(STAND_IN);
    return isStandIn ? `${key} ${person}${value.slice(STAND_IN.length)}` : header;
  });
  return copied.join('\n') + commit.slice(end);
}

/** The commits up to `tips` that no server is known to have, parents first. */
async function readUnpushed(git: Handle, cwd: string, tips: readonly string[]): Promise<Unpushed[]> {
  const format = '--format=%H %P%x00%an <%ae>%x00%cn <%ce>%x00%s';
  const range = [...tips, '--not', ...(await branchesOnServers(git.repo(cwd)))];
  const text = await output(git, cwd, ['log', '--topo-order', '--reverse', format, ...range, '--']);
  const lines = text.split('\n').filter((line) => line !== '');
  return lines.map((line) => {
    const [ids = '', author, committer, subject = ''] = line.split('\0');
    const [oid = '', ...parents] = ids.trim().split(' ');
    return { oid, parents, subject, isByStandIn: author === STAND_IN || committer === STAND_IN };
  });
}

async function output(
  git: Handle,
  cwd: string,
  argv: readonly string[],
  stdin: string | Uint8Array<ArrayBuffer> = '',
): Promise<string> {
  const result = await git.run(argv, { cwd, stdin });
  if (result.exitCode !== 0) throw new Error(failureIn(result).message);
  return result.stdout;
}
