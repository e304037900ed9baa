import { readReferenced } from '../repository/objects/blob-reader.ts';
import type { ObjectDirectory } from '../repository/objects/directory.ts';
import { Objects } from '../repository/objects/objects.ts';
import type { Oid, RawObject } from '../repository/objects/oid.ts';
import type { Promisor } from '../repository/objects/promised.ts';
import type { Config } from '../repository/config/config.ts';
import { Repository } from '../repository/repository.ts';
import { contentOf } from '../storage/files.ts';
import type { BlobReference } from '../storage/volume.ts';
import type { NewObjects } from './plan.ts';

/**
 * A repository as a planner sees it, if it has to work out blobs and trees. They can be read like any others, but
 * stay in memory. The plan carries them, and the writer stores them.
 */
export class Draft extends Repository {
  override readonly objects: Objects;
  /** It grows with each object that is written to the draft. */
  readonly newObjects: NewObjects;

  /** `earlier` are the new objects of another draft, to go on from. */
  constructor(
    private readonly repo: Repository,
    earlier: NewObjects = new Map(),
  ) {
    super(repo.invocation, repo);
    const drafted = new Map(earlier);
    this.newObjects = drafted;
    this.objects = new DraftObjects(repo, drafted);
  }

  override get config(): Config {
    return this.repo.config;
  }
}

class DraftObjects extends Objects {
  private readonly stored: Objects;

  constructor(
    repo: Repository,
    private readonly drafted: Map<Oid, Uint8Array>,
  ) {
    super(repo.volume, [], '', promisorThrough(repo.objects));
    this.stored = repo.objects;
  }

  override get directories(): readonly ObjectDirectory[] {
    return this.stored.directories;
  }

  override get shallow(): ReadonlySet<Oid> {
    return this.stored.shallow;
  }

  override locate(oid: Oid): BlobReference | undefined {
    return this.locateDrafted(oid) ?? this.stored.locate(oid);
  }

  override read(oid: Oid): RawObject {
    const reference = this.locateDrafted(oid);
    return reference ? readReferenced(reference) : super.read(oid);
  }

  override withPrefix(prefix: string): Oid[] {
    const drafted = [...this.drafted.keys()].filter((oid) => oid.startsWith(prefix));
    return [...new Set([...super.withPrefix(prefix), ...drafted])].sort();
  }

  override writeLoose(oid: Oid, deflated: Uint8Array): void {
    this.drafted.set(oid, deflated);
  }

  private locateDrafted(oid: Oid): BlobReference | undefined {
    const deflated = this.drafted.get(oid);
    return deflated && { oid, sources: [contentOf(deflated)] };
  }
}

/** What a partial clone lacks is downloaded for the repository itself. No remote is asked for a drafted object. */
function promisorThrough({ promised }: Objects): Promisor {
  return {
    isPartial: () => promised.isPartial,
    supply(needed, likely) {
      promised.expect('draft', likely);
      promised.need(needed);
      return new Map();
    },
  };
}
