import { fatal } from '../../primitives/errors.ts';
import { detachedLabel } from '../../repository/state/detached.ts';
import { aheadBehind } from '../ancestry.ts';
import { badArgument, objectField, type Field } from './fields-object.ts';
import { branchNameOf, HEADS } from '../../repository/refs/names.ts';
import type { Ref } from '../../repository/refs/refs.ts';
import { destinationOf, parseRefspec } from '../../repository/refs/refspec.ts';
import type { Repository } from '../../repository/repository.ts';
import { pushRemoteOf, pushTrackingRef } from '../../repository/revisions/refs.ts';
import { shortenRef } from '../../repository/refs/short-names.ts';
import { upstreamOf } from '../../repository/refs/upstream.ts';
import type { Tracking } from '../tracking.ts';
import { listWorktrees } from '../../repository/worktrees/worktrees.ts';

/** One of the fields of git-for-each-ref(1), given as what stands inside `%(...)`. */
export function compileField(repo: Repository, atom: string): Field<Ref> {
  const [, star = '', name = '', argument] = /^(\*?)([^:]*)(?::(.+)?)?$/s.exec(atom) ?? [];
  if (name === '') throw fatal('invalid-argument', `malformed field name: ${atom}`);
  const text = refField(repo, name, argument, atom);
  if (text !== undefined)
    return { text: star && /^(refname|symref)$/.test(name) ? (ref) => `${text(ref)}^{}` : text };

  const field = objectField(repo, name, argument, atom);
  const objectOf = ({ name, oid }: Ref): string | undefined => {
    if (!repo.objects.has(oid)) throw fatal('missing-object', `missing object ${oid} for ${name}`);
    if (!star) return oid;
    return repo.objects.typeOf(oid) === 'tag' ? repo.objects.readTag(oid).object : undefined;
  };
  const read = <T>(ref: Ref, get: (oid: string) => T, absent: T): T => {
    const oid = name === 'objectname' && !star ? ref.oid : objectOf(ref);
    return oid === undefined ? absent : get(oid);
  };
  const { rank } = field;
  return { text: (ref) => read(ref, field.text, ''), rank: rank && ((ref) => read(ref, rank, 0)) };
}

type RefText = (ref: Ref) => string;

function refField(
  repo: Repository,
  name: string,
  argument: string | undefined,
  atom: string,
): RefText | undefined {
  switch (name) {
    case 'refname': {
      const show = nameStyle(repo, argument, atom);
      return (ref) => (ref.name === 'HEAD' ? detachedLabel(repo) : show(ref.name));
    }
    case 'symref': {
      const show = nameStyle(repo, argument, atom);
      return ({ target }) => (target === undefined ? '' : show(target));
    }
    case 'HEAD': {
      const head = repo.refs.follow('HEAD')?.name;
      return (ref) => (ref.name === head ? '*' : ' ');
    }
    case 'flag':
      return (ref) => {
        if (ref.target !== undefined) return 'symref';
        return repo.volume.lstat(`${repo.commonDir}/${ref.name}`) ? '' : 'packed';
      };
    case 'worktreepath': {
      const worktrees = listWorktrees(repo);
      return ({ name }) =>
        name.startsWith(HEADS) ? (worktrees.findLast(({ ref }) => ref === name)?.path ?? '') : '';
    }
    case 'upstream':
    case 'push': {
      const show = remoteField(repo, name, argument, atom);
      return (ref) => (ref.name.startsWith(HEADS) ? show(branchNameOf(ref.name) ?? '', ref) : '');
    }
    default:
      return undefined;
  }
}

function nameStyle(repo: Repository, argument: string | undefined, atom: string): (name: string) => string {
  if (argument === undefined) return (name) => name;
  if (argument === 'short')
    return (name) => shortenRef(repo, name, repo.config.bool('core.warnAmbiguousRefs') ?? true);
  const [, side, digits] = /^([lr]?)strip=(.*)$/s.exec(argument) ?? [];
  if (digits === undefined) throw badArgument(atom, argument);
  if (!/^[-+]?\d+$/.test(digits))
    throw fatal('invalid-argument', `Integer value expected refname:${side || 'l'}strip=${digits}`);
  const count = Number(digits);
  return (name) =>
    (side === 'r' ? name.split('/').slice(0, -count || undefined) : name.split('/').slice(count)).join('/');
}

function remoteField(
  repo: Repository,
  kind: 'upstream' | 'push',
  argument: string | undefined,
  atom: string,
): (branch: string, ref: Ref) => string {
  const { config } = repo;
  const words = argument?.split(',') ?? [];
  const choice = words.findLast((word) => word !== 'nobracket');
  const counterpart = (branch: string): string | undefined => {
    const ref = kind === 'push' ? pushTrackingRef(repo, branch) : upstreamOf(repo, branch)?.ref;
    return typeof ref === 'string' ? ref : undefined;
  };
  if (choice === 'remotename') {
    return (branch) =>
      (kind === 'push'
        ? pushRemoteOf(repo, branch)
        : counterpart(branch) && upstreamOf(repo, branch)?.remote) ?? '';
  }
  if (choice === 'remoteref') {
    return (branch) => {
      if (kind === 'upstream') return (counterpart(branch) && upstreamOf(repo, branch)?.merge) ?? '';
      const refspecs = config.getAll(`remote.${pushRemoteOf(repo, branch) ?? 'origin'}.push`);
      return (
        destinationOf(
          refspecs.map((text) => parseRefspec(text, 'push')),
          HEADS + branch,
        ) ?? ''
      );
    };
  }
  const style =
    choice === 'track' || choice === 'trackshort' ? undefined : nameStyle(repo, choice && argument, atom);
  return (branch, { oid }) => {
    const ref = counterpart(branch);
    if (ref === undefined) return '';
    if (style) return style(ref);
    const [ours, theirs] = [oid, repo.refs.resolve(ref)].map((it) => it && repo.objects.peel(it, 'commit'));
    const counts =
      ours && theirs
        ? { gone: false, ...aheadBehind(repo, ours, theirs) }
        : { gone: true, ahead: 0, behind: 0 };
    if (choice === 'trackshort')
      return counts.gone ? '' : (counts.behind > 0 ? '<' : '') + (counts.ahead > 0 ? '>' : '') || '=';
    const distance = describeDistance(counts);
    return distance === '' || words.includes('nobracket') ? distance : `[${distance}]`;
  };
}

/** `ahead 1, behind 2`, `gone`, or nothing. */
export function describeDistance({ gone, ahead, behind }: Omit<Tracking, 'upstream'>): string {
  if (gone) return 'gone';
  return [ahead > 0 ? `ahead ${ahead}` : [], behind > 0 ? `behind ${behind}` : []].flat().join(', ');
}
