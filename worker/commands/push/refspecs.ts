import { clashingOptions, fatal, type GitError } from '../../primitives/errors.ts';
import { defaultRemoteName, type Remote } from '../../remote/remote.ts';
import { branchNameOf, HEADS, TAGS } from '../../repository/refs/names.ts';
import { destinationOf, parseRefspec, translate, type Refspec } from '../../repository/refs/refspec.ts';
import type { Repository } from '../../repository/repository.ts';
import type { PushOptions } from './options.ts';
import { refsNamed } from './match.ts';

/** What options and config make of a push, before the remote is asked. */
export interface PushRequest {
  readonly refspecs: readonly Refspec[];
  readonly prune: boolean;
  readonly setUpstream: boolean;
}

const parse = (text: string): Refspec => parseRefspec(text, 'push');

export function pushRefspecs(repo: Repository, remote: Remote, options: PushOptions): PushRequest {
  const { refspecs: given = [], prune = false, setUpstream = false } = options;
  const isMirror = remote.configured && repo.config.bool(`remote.${remote.name}.mirror`);
  const all = isMirror ? 'mirror' : options.all;
  if (all !== undefined) {
    const option = all === 'mirror' ? '--mirror' : '--all';
    if (options.tags === 'all') throw clashingOptions(option, '--tags');
    if (given.length > 0) throw fatal('invalid-argument', `${option} can't be combined with refspecs`);
    return {
      refspecs: [parse(all === 'mirror' ? '+refs/*' : `${HEADS}*`)],
      prune: prune || all === 'mirror',
      setUpstream,
    };
  }
  const configured = remote.configured ? repo.config.getAll(`remote.${remote.name}.push`).map(parse) : [];
  const refspecs = [
    ...(options.tags === 'all' ? [parse(`${TAGS}*`)] : []),
    ...given.map((text) => withDestination(repo, parse(text), configured)),
  ];
  if (refspecs.length > 0) return { refspecs, prune, setUpstream };
  if (configured.length > 0) return { refspecs: configured, prune, setUpstream };
  const { refspec, isNew } = defaultRefspec(repo, remote);
  return { refspecs: [parse(refspec)], prune, setUpstream: setUpstream || isNew };
}

/** A ref that is named alone goes where the config sends it. */
function withDestination(repo: Repository, spec: Refspec, configured: readonly Refspec[]): Refspec {
  if (spec.destination !== undefined || spec.pattern || spec.negative || spec.force) return spec;
  const [source, ...others] = refsNamed(repo.refs.names(), spec.source);
  if (source === undefined || others.length > 0) return spec;
  const destination = destinationOf(configured, source);
  if (destination !== undefined) {
    const force = configured.some((it) => it.force && translate(it.source, '', source) !== undefined);
    return { ...spec, source, destination, force };
  }
  const branch = branchNameOf(source);
  const merges =
    branch !== undefined && pushMode(repo) === 'upstream' ? repo.config.getAll(`branch.${branch}.merge`) : [];
  return merges.length === 1 ? { ...spec, source, destination: merges[0] } : spec;
}

function pushMode({ config }: Repository): string {
  const mode = config.text('push.default') ?? 'simple';
  if (['nothing', 'matching', 'simple', 'upstream', 'current'].includes(mode)) return mode;
  if (mode === 'tracking') return 'upstream';
  throw fatal('invalid-config', `malformed value for push.default: ${mode}`, {
    hint: 'It must be nothing, matching, simple, upstream or current.',
  });
}

/** What `push.default` says. `isNew` is for a branch that `push.autoSetupRemote` gives its upstream. */
function defaultRefspec(repo: Repository, remote: Remote): { refspec: string; isNew: boolean } {
  const mode = pushMode(repo);
  if (mode === 'matching') return { refspec: ':', isNew: false };
  if (mode === 'nothing') {
    throw fatal(
      'invalid-argument',
      'You didn\'t specify any refspecs to push, and push.default is "nothing".',
    );
  }
  const { branch } = repo.refs.head();
  if (branch === undefined) {
    throw fatal('detached-head', 'You are not currently on a branch.', {
      hint: `To push the commit that HEAD is at, name a branch for it: \`git push ${remote.name} HEAD:<branch>\``,
    });
  }
  const ref = HEADS + branch;
  const merges = repo.config.has(`branch.${branch}.remote`)
    ? repo.config.getAll(`branch.${branch}.merge`)
    : [];
  const isNew = merges.length === 0 && repo.config.bool('push.autoSetupRemote') === true;
  const isUsualRemote = remote.name === defaultRemoteName(repo);
  if (mode === 'upstream' && !isUsualRemote) {
    throw fatal(
      'no-upstream',
      `You are pushing to remote '${remote.name}', which is not the upstream of your current branch '${branch}'.`,
      {
        hint: 'Name the branch to push.',
      },
    );
  }
  if (mode === 'current' || !isUsualRemote || isNew) return { refspec: `${ref}:${ref}`, isNew };
  const [upstream, ...others] = merges;
  if (upstream === undefined) throw noUpstream(remote, branch);
  if (others.length > 0) {
    throw fatal(
      'ambiguous',
      `The current branch ${branch} has multiple upstream branches, refusing to push.`,
    );
  }
  if (mode === 'simple' && upstream !== ref) {
    throw fatal(
      'no-upstream',
      'The upstream branch of your current branch does not match\nthe name of your current branch.',
      {
        hint: `\`git push ${remote.name} HEAD:${branchNameOf(upstream) ?? upstream}\` pushes to the upstream.\n\`git push ${remote.name} HEAD\` pushes to a branch of the same name.`,
      },
    );
  }
  return { refspec: `${ref}:${upstream}`, isNew };
}

function noUpstream(remote: Remote, branch: string): GitError {
  return fatal('no-upstream', `The current branch ${branch} has no upstream branch.`, {
    hint: `This pushes it, and remembers where to:\n\n    git push --set-upstream ${remote.name} ${branch}`,
  });
}
