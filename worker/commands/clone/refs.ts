import { rebasesByDefault, writeUpstream } from '../../checkout/tracking.ts';
import { fatal } from '../../primitives/errors.ts';
import { leadingDirectories } from '../../primitives/path.ts';
import { mapRefs, remoteHeadCandidates, type Mapping } from '../../remote/ref-map.ts';
import type { Remote } from '../../remote/remote.ts';
import type { Advertisement, RemoteRef } from '../../remote/transport.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { writePackedRefs } from '../../repository/refs/packed.ts';
import { branchNameOf, HEADS, REMOTES, TAGS } from '../../repository/refs/names.ts';
import { parseRefspec, type Refspec } from '../../repository/refs/refspec.ts';
import type { Repository } from '../../repository/repository.ts';
import type { CloneOptions } from './options.ts';

/** The refs that a clone is to have. */
export interface Selection {
  readonly remote: string;
  readonly mappings: readonly Mapping[];
  /** The branch for HEAD to be on, if any, and its commit, if it has one. */
  readonly head: { readonly ref: string | undefined; readonly oid: Oid | undefined };
  /** The branch that the remote's own HEAD is on. */
  readonly remoteHead: string | undefined;
  /** What later fetches get. Undefined for nothing. */
  readonly refspec: string | undefined;
  readonly mirror: boolean;
}

function branchRefspec(remote: string, { layout = 'work-tree' }: CloneOptions, branch = '*'): string {
  if (layout === 'mirror' && branch === '*') return '+refs/*:refs/*';
  return `+${HEADS}${branch}:${layout === 'work-tree' ? `${REMOTES}${remote}/` : HEADS}${branch}`;
}

/** What a clone of every branch fetches. */
export function cloneRefspecs(remote: string, options: CloneOptions): Refspec[] {
  const tags = options.tags === false || options.layout === 'mirror' ? [] : [`${TAGS}*:${TAGS}*`];
  return [branchRefspec(remote, options), ...tags].map((text) => parseRefspec(text));
}

export function selectRefs(
  repo: Repository,
  { refs, unbornHead }: Advertisement,
  remote: Remote,
  options: CloneOptions,
): Selection {
  const find = (...names: (string | undefined)[]): RemoteRef | undefined =>
    names.map((name) => refs.find((ref) => ref.name === name)).find(Boolean);
  const usual = repo.refs.head().ref;
  const candidates = remoteHeadCandidates(refs);
  const remoteHead =
    candidates.find((name) => name === usual) ??
    candidates.find((name) => name === `${HEADS}master`) ??
    candidates[0];
  const unborn = unbornHead?.startsWith(HEADS) ? unbornHead : usual;
  const { branch } = options;
  const start = branch === undefined ? find(remoteHead, 'HEAD', unborn) : find(HEADS + branch, TAGS + branch);
  if (branch !== undefined && start === undefined) {
    if (options.singleBranch && refs.length > 0)
      repo.invocation.warn(`Could not find remote branch ${branch} to clone.`);
    throw fatal('not-found', `Remote branch ${branch} not found in upstream ${remote.name}`);
  }

  const startBranch = branchNameOf(start?.name);
  let refspec: string | undefined = branchRefspec(remote.name, options);
  let refspecs = cloneRefspecs(remote.name, options);
  if (options.singleBranch && options.layout !== 'mirror') {
    const tag = start?.name.startsWith(TAGS) ? `+${start.name}:${start.name}` : undefined;
    refspec = startBranch === undefined ? tag : branchRefspec(remote.name, options, startBranch);
    refspecs = refspec === undefined ? [] : [parseRefspec(refspec)];
  }
  return {
    remote: remote.name,
    mappings: mapRefs(refs, [...remote.fetch, ...refspecs]),
    head: start ? { ref: startBranch && start.name, oid: start.oid } : { ref: unborn, oid: undefined },
    remoteHead,
    refspec: options.layout === 'bare' ? undefined : refspec,
    mirror: options.layout === 'mirror',
  };
}

/** Writes the refs, HEAD, and the settings that tie them to the remote. Their objects must be there. */
export function writeRefs(repo: Repository, selection: Selection, message: string): void {
  const { remote, mappings, head, remoteHead, refspec } = selection;
  const refs = new Map(
    mappings.flatMap(({ local, remote }) => (local ? [[local, remote.oid] as const] : [])),
  );
  const commit = head.oid && repo.objects.peel(head.oid, 'commit');
  checkRefs(refs);
  if (head.oid !== undefined && commit === undefined) {
    throw fatal('wrong-object-type', `the remote's ${head.ref ?? 'HEAD'} does not point to a commit`);
  }
  repo.editConfig((file) => {
    if (refspec !== undefined) file.add(`remote.${remote}.fetch`, refspec);
    if (selection.mirror) file.set(`remote.${remote}.mirror`, 'true');
  });
  if (refs.size > 0) writePackedRefs(repo, refs);
  const tracked = mappings.findLast((mapping) => mapping.remote.name === remoteHead)?.local;
  if (tracked !== undefined && !repo.isBare)
    repo.refs.setSymbolic(`${REMOTES}${remote}/HEAD`, tracked, message);

  if (head.ref !== undefined) repo.refs.setSymbolic('HEAD', head.ref);
  const branch = branchNameOf(head.ref);
  if (commit !== undefined && !(repo.isBare && branch)) {
    repo.refs.update('HEAD', commit, message, { noDeref: branch === undefined });
  }
  if (branch !== undefined && !repo.isBare) {
    writeUpstream(repo, { branch, remote, merge: [HEADS + branch], rebase: rebasesByDefault(repo, remote) });
  }
}

/**
 * Refuses refs such as `a` and `a/b`, which cannot both be files. A server that uses no files for refs can have
 * both.
 */
function checkRefs(refs: ReadonlyMap<string, Oid>): void {
  for (const name of refs.keys()) {
    const rival = leadingDirectories(name).find((above) => refs.has(above));
    if (rival === undefined) continue;
    throw fatal('invalid-name', `cannot process '${rival}' and '${name}' at the same time`, {
      hint: 'Clone with --single-branch to leave one of them out.',
    });
  }
}
