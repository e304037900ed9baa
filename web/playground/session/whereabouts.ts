import { gitLine } from '../shell/words.ts';
import { counted, shortId } from '../text.ts';
import { freeName, strandedBy, type History } from './history.ts';
import type { Operation, Snapshot } from './snapshot.ts';

/** A sentence, in which the names are set apart so that they can be shown as code. */
export type Sentence = readonly (string | { readonly name: string })[];

export interface Whereabouts {
  /** As a railway signal has it: on a branch, detached, or stopped at a conflict. */
  readonly signal: 'clear' | 'caution' | 'stop';
  readonly headline: Sentence;
  readonly details: readonly Sentence[];
  /** The ways on from here. */
  readonly ways: readonly { readonly purpose: string; readonly line: string }[];
}

/** A template in which each value is a name. */
function say(texts: TemplateStringsArray, ...names: string[]): Sentence {
  return texts.flatMap((text, at) => (names[at] === undefined ? [text] : [text, { name: names[at] }]));
}

/** Says in plain words where HEAD is, how it came there, and how to go on. */
export function whereabouts(snapshot: Snapshot): Whereabouts {
  const where = positionOf(snapshot);
  const conflicts = snapshot.files.filter(({ kind }) => kind === 'conflicted');
  if (conflicts[0] === undefined) return where;
  const subject = conflicts.length === 1 ? say`${conflicts[0].path} has` : [`${conflicts.length} files have`];
  const todo = [...subject, ...say` conflicts: settle them, then say so with ${'git add'}.`];
  return { ...where, signal: 'stop', details: where.signal === 'clear' ? [todo] : [todo, ...where.details] };
}

function positionOf(snapshot: Snapshot): Whereabouts {
  if (snapshot.operation) return during(snapshot.operation, snapshot);
  if (snapshot.isBisecting) return bisecting(snapshot);
  return snapshot.head.ref ? attached(snapshot) : detached(snapshot);
}

function attached({ head }: Snapshot): Whereabouts {
  const name = head.branch ?? head.ref ?? '';
  const detail = head.oid
    ? say`HEAD points at the branch, so a new commit moves ${name} along.`
    : ['It has no commit yet. The first one will have no parent.'];
  return { signal: 'clear', headline: say`You are on the branch ${name}.`, details: [detail], ways: [] };
}

function detached({ head, history }: Snapshot): Whereabouts {
  const stranded = strandedBy(history);
  const risk =
    stranded === 0
      ? 'Nothing is lost if you leave now, but a commit made here would be on no branch.'
      : `Switching away would leave ${counted(stranded, 'commit')} behind, on no branch.`;
  const home = branchToReturnTo(history);
  const keep = gitLine('switch', '-c', freeName(history, 'my-work'));
  return {
    signal: 'caution',
    headline: say`HEAD is detached at ${shortId(head.oid ?? '')}: you are on no branch.`,
    details: [howDetached(history, head.oid), [risk]],
    ways: [
      { purpose: stranded === 0 ? 'Start a branch here' : 'Keep the work', line: keep },
      ...(home === undefined ? [] : [{ purpose: 'Go back', line: gitLine('switch', home) }]),
    ],
  };
}

function bisecting({ head }: Snapshot): Whereabouts {
  const headline = head.branch
    ? say`A bisection is under way, and you are on the branch ${head.branch}.`
    : say`HEAD is detached at ${shortId(head.oid ?? '')}, because a bisection is under way.`;
  return {
    signal: 'caution',
    headline,
    details: [['Git takes you from commit to commit, until it can name the first bad one.']],
    ways: [{ purpose: 'End the search', line: gitLine('bisect', 'reset') }],
  };
}

function during({ name, branch }: Operation, { head, status }: Snapshot): Whereabouts {
  const ways = [
    { purpose: 'Go on', line: gitLine(name, '--continue') },
    ...(name === 'merge' ? [] : [{ purpose: 'Leave it out', line: gitLine(name, '--skip') }]),
    { purpose: 'Call it off', line: gitLine(name, '--abort') },
  ];
  if (name === 'rebase') {
    const end = branch ? say`When it ends, ${branch} moves here and you are on it again.` : [];
    // A rebase whose list was refused has taken no step.
    const { step, total } = status?.rebase ?? {};
    const progress = step ? [`This is step ${step} of ${total}.`] : [];
    const headline = say`HEAD is detached at ${shortId(head.oid ?? '')}, because a rebase is under way.`;
    return {
      signal: 'caution',
      headline,
      details: [['A rebase copies commits one by one, on no branch.'], progress, end],
      ways,
    };
  }
  const where = head.branch ? say`on the branch ${head.branch}.` : ['with a detached HEAD.'];
  return { signal: 'caution', headline: [`A ${name} is under way `, ...where], details: [], ways };
}

function switchesOf({ moves }: History): { from: string; to: string }[] {
  return moves.flatMap((message) => {
    const [, from, to] = /^checkout: moving from (\S+) to (.+)/.exec(message) ?? [];
    return from && to ? { from, to } : [];
  });
}

function howDetached(history: History, oid: string | undefined): Sentence {
  const cause = history.moves.find((message) => /^(checkout: |rebase.*\(start\))/.test(message));
  if (cause?.startsWith('rebase')) return ['A rebase detached it, and did not finish.'];
  const target = switchesOf(history)[0]?.to ?? history.labels.find((it) => it.oid === oid)?.name;
  if (target === undefined) return ['It points straight at a commit.'];

  const name = target.replace(/^(refs\/)?(heads|remotes|tags)\//, '');
  const kind = history.labels.findLast((label) => label.name === name)?.kind;
  if (kind === 'tag')
    return say`You checked out the tag ${name}. A tag never moves, so HEAD cannot be on it.`;
  if (kind === 'remote') {
    return say`You checked out ${name}. That only records where a remote’s branch was, so HEAD cannot be on it.`;
  }
  if (kind === 'branch') return say`You asked for the commit at the tip of ${name}, and not for the branch.`;
  if (target === 'HEAD') return ['You let go of the branch, and stayed at its commit.'];
  return say`You checked out ${/^[\da-f]{40}$/.test(target) ? shortId(target) : target}, which names a commit.`;
}

function branchToReturnTo(history: History): string | undefined {
  const branches = history.labels.filter(({ kind }) => kind === 'branch').map(({ name }) => name);
  const likely = [...switchesOf(history).map(({ from }) => from), 'main', 'master'];
  return likely.find((name) => branches.includes(name)) ?? branches[0];
}
