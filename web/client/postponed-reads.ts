import type { FsResult, PostponedRead } from '../../worker/storage/fs-protocol.ts';

interface Batch {
  readonly reads: PostponedRead[];
  readonly results: Promise<FsResult[]>;
}

/** Gathers the reads of a lazy clone's files. Those made together share a request, as do all made during the last one. */
export class PostponedReads {
  private next: Batch | undefined;
  private underWay: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly send: (reads: PostponedRead[]) => Promise<FsResult[]>,
    /** Resolves when the `fs` calls so far have been to the worker. */
    private readonly flush: () => Promise<void>,
  ) {}

  async add(read: PostponedRead): Promise<FsResult> {
    const { reads, results } = (this.next ??= this.begin());
    const at = reads.push(read) - 1;
    return (await results)[at] as FsResult;
  }

  private begin(): Batch {
    const reads: PostponedRead[] = [];
    const results = this.underWay.then(this.flush).then(() => {
      this.next = undefined;
      return this.send(reads);
    });
    this.underWay = results.catch(() => undefined);
    return { reads, results };
  }
}
