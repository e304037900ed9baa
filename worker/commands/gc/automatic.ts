import { defined, GitError } from '../../primitives/errors.ts';
import type { Repository } from '../../repository/repository.ts';

/** The default of `gc.autoPackLimit`. It is lower than git's, since every lookup goes through every pack. */
const MOST_PACKS = 20;
const MOST_LOOSE = 6700;
/** Ids are spread evenly, so one of the 256 folders tells how many there are. */
const SAMPLE_FOLDER = '17';

/** Whether there are more packs than `gc.autoPackLimit`, or more loose objects than `gc.auto`. */
export function needsPacking({ config, objects }: Repository): boolean {
  const mostLoose = config.int('gc.auto') ?? MOST_LOOSE;
  const mostPacks = config.int('gc.autoPackLimit') ?? MOST_PACKS;
  const own = defined(objects.directories[0]);
  if (mostLoose <= 0) return false;
  return (
    (mostPacks > 0 && own.packs.size > mostPacks) ||
    own.loose(SAMPLE_FOLDER).length > Math.ceil(mostLoose / 256)
  );
}

/** Joins loose objects and small packs, if there are many. It removes no object, and its failure is only a warning. */
export async function packWhenItPays(repo: Repository): Promise<void> {
  if (repo.config.bool('maintenance.auto') === false || !needsPacking(repo)) return;
  const { consolidate } = await import('./repack.ts');
  try {
    await consolidate(repo);
  } catch (error) {
    if (!(error instanceof GitError) || error.code === 'aborted') throw error;
    repo.invocation.warn(`the repository could not be packed: ${error.message}`);
  }
}
