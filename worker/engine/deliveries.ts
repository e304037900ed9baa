import { fatal, GitError } from '../primitives/errors.ts';
import type { Delivery, Order } from '../remote/promised/order.ts';
import { asGitError } from '../repository/failure.ts';
import type { Invocation, ObjectDemand, Supplier } from '../repository/invocation.ts';
import type { Oid } from '../repository/objects/oid.ts';
import { Fork } from '../storage/fork.ts';
import { notDownloaded } from '../storage/promised.ts';
import type { Transactor } from '../storage/store.ts';
import { TreeVolume } from '../storage/tree-volume.ts';
import type { BlobReference, PromisedBlob } from '../storage/volume.ts';

/**
 * The promised objects that one command in a store has asked for. Objects are read synchronously, so the read of
 * one that has not come yet leaves an order, and throws. That run of the command counts for nothing, whatever it
 * makes of the error. `deliver` then carries the order out with no lock held, and the command runs again.
 */
export class Deliveries implements Supplier {
  private order: Order | undefined;
  private readonly arrived = new Map<Oid, BlobReference>();
  /** What the remotes were asked for. Whatever of it has not arrived, they do not have. */
  private readonly asked = new Set<Oid>();
  /** Those for a repository that the command itself makes, which can be stored only after it. */
  private unkept: Delivery[] = [];
  /** Why a download failed. The command tries no other. */
  private failure: GitError | undefined;
  private round = 0;

  constructor(private readonly store: Transactor) {}

  /** Whether the present run has lacked something, and so has to be repeated. */
  get isShort(): boolean {
    return this.order !== undefined;
  }

  supply({ invocation, location, needed, likely }: ObjectDemand): ReadonlyMap<Oid, BlobReference> {
    const open = needed.filter((oid) => !this.arrived.has(oid) && !this.asked.has(oid));
    if (open.length === 0) return this.among(needed);
    const what = `object ${open[0]}`;
    this.throwIfStopped(what);
    const along = likely(this.round).filter((oid) => !this.arrived.has(oid));
    this.order = { kind: 'objects', invocation: onFork(invocation), location, needed: open, along };
    throw notDownloaded(what);
  }

  /** The same for the blobs of promised files. With `neighbours`, it takes the command to read more of those. */
  redeem(invocation: Invocation, blobs: readonly PromisedBlob[], neighbours: boolean): BlobReference[] {
    const open = blobs.filter(({ oid }) => !this.arrived.has(oid));
    const [first] = open;
    if (first === undefined) return blobs.flatMap(({ oid }) => this.arrived.get(oid) ?? []);
    const what = first.path === undefined ? `blob ${first.oid}` : `'${first.path}'`;
    this.throwIfStopped(what);
    if (this.asked.has(first.oid)) {
      throw notDownloaded(what, fatal('missing-object', `the remote does not have ${first.oid}`));
    }
    const round = neighbours ? this.round : 0;
    this.order = { kind: 'files', invocation: onFork(invocation), blobs: open, round };
    throw notDownloaded(what);
  }

  /** `allowedProtocols` is the caller's own setting. A preview, which may reach no server otherwise, may for this. */
  async deliver(allowedProtocols: string | undefined): Promise<void> {
    const { order } = this;
    if (order === undefined) return;
    this.order = undefined;
    this.round++;
    try {
      const { carryOut } = await import('../remote/promised/order.ts');
      const env = { ...order.invocation.env, GIT_ALLOW_PROTOCOL: allowedProtocols };
      const delivery = await carryOut({ ...order, invocation: { ...order.invocation, env } });
      if (!(await this.store.transact(delivery.keep))) this.unkept.push(delivery);
      for (const [oid, reference] of delivery.objects) this.arrived.set(oid, reference);
      for (const oid of delivery.asked) this.asked.add(oid);
    } catch (error) {
      this.failure = asGitError(error);
    }
  }

  /** Call it when the command has ended. What cannot be stored by then is downloaded again when it is needed. */
  async finish(): Promise<void> {
    this.arrived.clear();
    for (const { keep } of this.unkept.splice(0)) await this.store.transact(keep).catch(() => undefined);
  }

  private among(oids: readonly Oid[]): Map<Oid, BlobReference> {
    const found = new Map<Oid, BlobReference>();
    for (const oid of oids) {
      const reference = this.arrived.get(oid);
      if (reference) found.set(oid, reference);
    }
    return found;
  }

  private throwIfStopped(what: string): void {
    const { failure } = this;
    // A host deals with these in the same way for every command.
    if (failure && /^(aborted|unauthorized|forbidden|quota-exceeded)$/.test(failure.code)) throw failure;
    if (failure || this.isShort) throw notDownloaded(what, failure);
  }
}

/** An invocation that outlasts its run. It reads the files as they are at present, and simply waits for data. */
function onFork(invocation: Invocation): Invocation {
  const { volume } = invocation;
  if (!(volume instanceof TreeVolume)) throw new GitError('internal', 'a store has a volume of another kind');
  return {
    ...invocation,
    volume: new Fork(volume),
    supplier: undefined,
    outside: (_question, answer) => answer(),
    warn: () => undefined,
  };
}
