import { fatal } from '../primitives/errors.ts';
import { approximateDate } from '../primitives/dates/dates.ts';
import type { ReflogEntry } from '../repository/refs/reflog.ts';
import type { Repository } from '../repository/repository.ts';
import { refsWithReflog } from '../repository/revisions/names.ts';
import { expandShorthand } from '../repository/revisions/refs.ts';
import type { RangeEnd } from './range.ts';

/** An entry of a reflog, and how it is named. */
export interface ReflogStep {
  /** The ref, as it was given. */
  readonly name: string;
  /** The `n` of `@{n}`. */
  readonly index: number;
  readonly entry: ReflogEntry;
  /** How the start of the walk was given, if it was. */
  readonly selector: 'index' | 'date' | undefined;
}

/** The entries of the tips' reflogs that are for commits, the newest first. */
export function* walkReflogs(repo: Repository, tips: readonly RangeEnd[]): Generator<ReflogStep> {
  const logs = tips.map(({ name = '', excluded }) => {
    if (excluded) throw fatal('invalid-argument', `cannot walk reflogs for ${name}`);
    return stepsOf(repo, name);
  });
  const timeOf = (steps: ReflogStep[]): number => steps.at(-1)?.entry.who.time ?? -Infinity;
  for (;;) {
    const step = logs.reduce((newest, steps) => (timeOf(steps) > timeOf(newest) ? steps : newest), []).pop();
    if (step === undefined) return;
    if (repo.objects.typeOf(step.entry.after) === 'commit') yield step;
  }
}

function selectorOf(start: string | undefined): ReflogStep['selector'] {
  if (start === undefined) return undefined;
  return /^\d+$/.test(start) ? 'index' : 'date';
}

/** The entries of one reflog from where the text says, the oldest first. */
function stepsOf(repo: Repository, text: string): ReflogStep[] {
  const [, given = '', start] = /^(.*?)(?:@\{([^}]*)\})?$/s.exec(expandShorthand(repo, text)) ?? [];
  const [ref] = refsWithReflog(repo, given);
  if (ref === undefined) return [];
  const isPlain =
    given !== '' &&
    [given, `refs/${given}`, `refs/heads/${given}`, repo.refs.follow(given)?.name].includes(ref);
  const selector = selectorOf(start);
  const entries = repo.reflogs.read(ref);
  const steps = entries.map(
    (entry, at) =>
      ({ name: isPlain ? given : ref, index: entries.length - 1 - at, entry, selector }) as const,
  );
  if (selector !== 'date') return steps.filter(({ index }) => index >= Number(start ?? 0));
  const time = approximateDate(repo.invocation, start ?? '') ?? 0;
  return steps.slice(0, entries.findLastIndex(({ who }) => who.time <= time) + 1);
}
