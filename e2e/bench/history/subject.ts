import * as fs from 'node:fs';
import { basename } from 'node:path';
import { fastImport, git, recipeOf, regularFiles, SERVED } from '../repositories.ts';
import { mergesIn } from './merge-bases.ts';

const BLAMED_LINES = 2000;
/** Among how many of the latest commits the busiest files are looked for. */
const RECENT_COMMITS = 3000;
/** How many first parents below `main` the branch `old` forks. */
const OLD_DEPTH = 1000;

/**
 * A served history, and what the jobs work on. Beside `main` it has the branch `old`, with one commit of its own,
 * and the two sides of two merges: `plain-ours`, `plain-theirs`, `crossed-ours` and `crossed-theirs`.
 */
export interface Subject {
  /** Its name below `SERVED`. */
  readonly repository: string;
  readonly head: string;
  readonly commits: number;
  readonly file: string;
  readonly lines: number;
  /** Whether the history has a merge with three bases, so that none had to be made. */
  readonly isCrossedReal: boolean;
}

/**
 * Serves a repository's HEAD and the tags of its history, with a bitmap as on a forge. The tags matter: where there
 * are some, git packs the trees together, and otherwise among the blobs. The source is only read, and the copy is kept.
 */
export async function subjectFrom(source: string): Promise<Subject> {
  const head = ask(source, 'rev-parse', 'HEAD');
  const listed = ask(
    source,
    'for-each-ref',
    '--merged=HEAD',
    '--format=%(objectname) %(refname)',
    'refs/tags',
  );
  const tags = listed === '' ? [] : listed.split('\n');
  const directory = `${SERVED}/history-${head.slice(0, 12)}-${tags.length}-${recipeOf(import.meta.filename)}.git`;
  if (!fs.existsSync(directory)) {
    const draft = fs.mkdtempSync(`${SERVED}/draft-`);
    git(draft, 'init', '-q', '--bare');
    const objects = ask(source, 'rev-parse', '--path-format=absolute', '--git-path', 'objects');
    fs.writeFileSync(`${draft}/objects/info/alternates`, `${objects}\n`);
    fs.writeFileSync(`${draft}/packed-refs`, tags.map((tag) => `${tag}\n`).join(''));
    git(draft, 'update-ref', 'refs/heads/main', head);
    git(draft, 'pack-refs');
    const subject: Subject = {
      repository: basename(directory),
      head,
      commits: Number(ask(draft, 'rev-list', '--count', 'main')),
      ...chooseFile(draft),
      isCrossedReal: await addBranches(draft),
    };
    git(draft, 'repack', '-adbq');
    fs.rmSync(`${draft}/objects/info/alternates`);
    fs.writeFileSync(`${draft}/subject.json`, JSON.stringify(subject));
    fs.renameSync(draft, directory);
  }
  return JSON.parse(fs.readFileSync(`${directory}/subject.json`, 'utf8'));
}

function ask(directory: string, ...argv: string[]) {
  return String(git(directory, ...argv)).trim();
}

/** Of the 40 text files that have lately changed most often, the one whose length is nearest to `BLAMED_LINES`. */
function chooseFile(directory: string) {
  const log = ask(directory, 'log', `-${RECENT_COMMITS}`, '--format=', '--name-only', '--no-renames', '-z');
  const changes = new Map<string, number>();
  const count = (path: string) => changes.get(path) ?? 0;
  for (const path of log.split('\0')) changes.set(path, count(path) + 1);
  const distance = (lines: number) => Math.abs(Math.log(lines / BLAMED_LINES));
  const files = regularFiles(directory, 'main');
  // A file at the top would spare a walk all trees but the root.
  const nested = files.filter(({ path }) => path.includes('/'));
  const [chosen] = (nested.length > 0 ? nested : files)
    .sort((a, b) => count(b.path) - count(a.path))
    .slice(0, 40)
    .map(({ path, oid }) => ({ file: path, text: String(git(directory, 'cat-file', 'blob', oid)) }))
    .filter(({ text }) => !text.includes('\0'))
    .map(({ file, text }) => ({ file, lines: text.split('\n').length - 1 }))
    .sort((a, b) => distance(a.lines) - distance(b.lines));
  if (chosen === undefined) throw new Error('the repository has no text file');
  return chosen;
}

/** Gives whether the merge with three bases is one of the history's own. */
async function addBranches(directory: string) {
  const mainline = ask(directory, 'rev-list', '--first-parent', 'main').split('\n');
  const below = (depth: number) => mainline[Math.min(depth, mainline.length - 1)] ?? '';
  let plain: readonly string[] | undefined;
  let crossed: readonly string[] | undefined;
  for (const { parents, bases } of mergesIn(directory)) {
    if (bases === 1) plain ??= parents;
    if (bases === 3) crossed ??= parents;
    if (plain && crossed) break;
  }

  const stream = [commitAdding('old', [below(OLD_DEPTH)])];
  if (plain) stream.push(...sidesAt('plain', plain));
  else stream.push(commitAdding('plain-ours', [below(0)]), commitAdding('plain-theirs', [below(10)]));
  if (crossed) stream.push(...sidesAt('crossed', crossed));
  else stream.push(...crossing(below));
  await fastImport(directory, stream);
  return crossed !== undefined;
}

function sidesAt(name: string, [ours, theirs]: readonly string[]) {
  return [
    `reset refs/heads/${name}-ours\nfrom ${ours}\n\n`,
    `reset refs/heads/${name}-theirs\nfrom ${theirs}\n\n`,
  ];
}

/** Three branches that fork far apart, and two sides that have each merged all three. */
function crossing(below: (depth: number) => string) {
  const names = ['base-1', 'base-2', 'base-3'];
  const bases = names.map((name) => `refs/heads/${name}`);
  return [
    ...names.map((name, at) => commitAdding(name, [below((at + 1) * OLD_DEPTH)])),
    commitAdding('crossed-ours', [below(0), ...bases], names),
    commitAdding('crossed-theirs', bases, names),
  ];
}

/** For fast-import: a commit that adds a file named after its branch, and those of the branches that it merges. */
function commitAdding(branch: string, parents: readonly string[], merged: readonly string[] = []) {
  const links = parents.map((parent, at) => `${at === 0 ? 'from' : 'merge'} ${parent}\n`);
  const files = [branch, ...merged].map((name) => `M 644 inline bench-${name}\ndata <<END\n${name}\nEND\n`);
  const committer = `Bench <bench@example.com> ${Math.floor(Date.now() / 1000)} +0000`;
  return `commit refs/heads/${branch}\ncommitter ${committer}\ndata <<END\n${branch}\nEND\n${links.join('')}${files.join('')}\n`;
}
