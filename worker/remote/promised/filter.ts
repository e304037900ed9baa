/** The filters of git-rev-list(1), which say what a partial clone leaves out. */
import { fatal } from '../../primitives/errors.ts';
import type { Objects } from '../../repository/objects/objects.ts';
import type { Reached } from '../../repository/objects/reachable.ts';
import type { Repository } from '../../repository/repository.ts';

type Rule = { readonly blobsBelow: number } | { readonly depthBelow: number };

const UNITS: Readonly<Record<string, number>> = { '': 1, k: 1024, m: 1024 ** 2, g: 1024 ** 3 };
const COMBINE = 'combine:';

/** A filter as it is sent to a server and kept in the config. It fails for one that is not valid. */
export function normalFilter(spec: string): string {
  const [rule, ...others] = rulesOf(spec);
  const isOneLimit = spec.startsWith('blob:limit=') && others.length === 0;
  return isOneLimit && rule && 'blobsBelow' in rule ? `blob:limit=${rule.blobsBelow}` : spec;
}

/** One filter that leaves out all that any of several does. */
export function combinedFilter(specs: readonly string[]): string | undefined {
  if (specs.length < 2) return specs[0];
  return COMBINE + specs.map((spec) => spec.replace(/[%+]/g, encodeURIComponent)).join('+');
}

/** Tells whether a filter keeps an object, for a remote on this volume. */
export function filterTest(objects: Objects, spec: string): (object: Reached) => boolean {
  const rules = rulesOf(spec);
  const passes = ({ oid, type, path }: Reached, rule: Rule): boolean => {
    if (type !== 'blob' && type !== 'tree') return true;
    if ('depthBelow' in rule) return (path === '' ? 0 : path.split('/').length) < rule.depthBelow;
    return (
      type === 'tree' || (rule.blobsBelow > 0 && (objects.header(oid)?.size ?? Infinity) < rule.blobsBelow)
    );
  };
  return (object) => rules.every((rule) => passes(object, rule));
}

/** Notes that a remote promises what a filter leaves out. A filter that it has already stays the usual one. */
export function registerPromisor(repo: Repository, remote: string, filter: string): void {
  const key = `remote.${remote}.partialclonefilter`;
  if (repo.config.get(key) !== undefined) return;
  repo.editConfig((file) => {
    file.set('core.repositoryformatversion', '1');
    file.set(`remote.${remote}.promisor`, 'true');
    file.set(key, filter);
  });
}

function rulesOf(spec: string): Rule[] {
  if (spec === 'blob:none') return [{ blobsBelow: 0 }];
  const blobsBelow = numberIn(/^blob:limit=(.*)$/s.exec(spec)?.[1]);
  if (blobsBelow !== undefined) return [{ blobsBelow }];
  if (spec.startsWith('tree:')) {
    const depthBelow = numberIn(spec.slice('tree:'.length));
    if (depthBelow === undefined) throw fatal('invalid-argument', "expected 'tree:<depth>'");
    return [{ depthBelow }];
  }
  if (spec === COMBINE) throw fatal('invalid-argument', 'expected something after combine:');
  if (spec.startsWith(COMBINE)) return spec.slice(COMBINE.length).split('+').map(decoded).flatMap(rulesOf);
  const hint = 'The filters are blob:none, blob:limit=<size> and tree:<depth>.';
  if (/^(sparse:|object:type=)/.test(spec))
    throw fatal('unsupported', `the filter '${spec}' is not supported`, { hint });
  throw fatal('invalid-argument', `invalid filter-spec '${spec}'`, { hint });
}

function numberIn(text: string | undefined): number | undefined {
  const [, digits, unit = ''] = /^(\d+)([kmg]?)$/i.exec(text ?? '') ?? [];
  const value = Number(digits) * (UNITS[unit.toLowerCase()] ?? 1);
  return Number.isSafeInteger(value) ? value : undefined;
}

function decoded(part: string): string {
  return part.replace(/%([0-9a-f]{2})/gi, (_escape, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}
