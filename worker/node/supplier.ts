import { fatal } from '../primitives/errors.ts';
import { encodeText, joinLines } from '../primitives/text.ts';
import type { ObjectDemand, Programs, Supplier } from '../repository/invocation.ts';
import { movedTo } from '../repository/location.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { Repository } from '../repository/repository.ts';
import type { BlobReference } from '../storage/volume.ts';
import { DiskVolume } from './disk-volume.ts';

/**
 * Gets promised objects on a disk. A command there cannot be rolled back and run again, and reads cannot wait. So, as
 * in git, a second process downloads them while this one blocks.
 */
export class ProcessSupplier implements Supplier {
  private readonly asked = new Set<Oid>();
  private round = 0;

  /** `self` is the program and the first arguments that start the bin. */
  constructor(
    private readonly programs: Programs,
    private readonly self: readonly [string, ...string[]],
  ) {}

  supply({ invocation, location, needed, likely }: ObjectDemand): ReadonlyMap<Oid, BlobReference> {
    // A preview's own volume does not see what comes meanwhile.
    const { objects } = new Repository({ ...invocation, volume: new DiskVolume() }, location);
    const open = needed.filter((oid) => !objects.locate(oid) && !this.asked.has(oid));
    if (open.length > 0) {
      const along = likely(this.round++).filter((oid) => !objects.locate(oid));
      const [program, ...start] = this.self;
      const settings = invocation.overrides.flatMap(([key, value]) => [
        '-c',
        value === null ? key : `${key}=${value}`,
      ]);
      const cwd = location.workTree ?? location.gitDir;
      const { exitCode } = this.programs.run(program, [...start, ...settings, 'backfill', '--stdin'], {
        cwd,
        env: { ...movedTo(invocation, cwd).env, GIT_DIR: location.gitDir, GIT_NO_LAZY_FETCH: '1' },
        stdin: encodeText(joinLines([...open, '', ...along])),
      });
      if (exitCode !== 0) throw fatal('not-downloaded', `could not fetch ${open[0]} from promisor remote`);
      for (const oid of open) this.asked.add(oid);
      objects.reload();
    }
    const references = needed.flatMap((oid) => objects.locate(oid) ?? []);
    return new Map(references.map((reference) => [reference.oid, reference]));
  }
}
