import { completePack, type ReceivedPack } from '../libgit2/index-pack.ts';
import type { Invocation } from '../repository/invocation.ts';
import type { Objects } from '../repository/objects/objects.ts';
import { promisorPacks } from '../repository/objects/promisor-packs.ts';
import { provokeCollection } from '../storage/blob-handles.ts';
import { canNegotiate, fetchPack, type PackReply, type PackRequest } from './fetch-pack.ts';
import { Negotiation } from './negotiation.ts';
import type { SmartHttp } from './smart-http.ts';
import type { Download, DownloadRequest, RemoteRef } from './transport.ts';

/**
 * The haves beyond the first common one are wasted, and each gets a line in reply. In version 0, git replies while
 * they are still coming, and Gitea then drops the rest of a long request.
 */
const LARGEST_ROUND = { version0: 512, version2: 1024 };
const MANY_OBJECTS = 100_000;

/**
 * The requests of one download: rounds of haves, until a pack comes. A store runs the command again after each, so
 * this object outlives a run and goes on where it was. Objects are read between the requests, under the lock.
 */
export class FetchRounds {
  private readonly negotiation: Negotiation;
  private readonly basics: PackRequest;
  private answered = 0;
  private last: PackReply | undefined;
  private pack: ReceivedPack | undefined;

  constructor(
    private readonly server: SmartHttp,
    advertised: readonly RemoteRef[],
    { into, wants, deepening, includeTags, filter }: DownloadRequest,
    private readonly question: string,
  ) {
    const largestRound = server.greeting.advertisement ? LARGEST_ROUND.version0 : LARGEST_ROUND.version2;
    this.negotiation = new Negotiation(into, advertised, largestRound);
    const lacksObjects = promisorPacks(into.objects).length > 0;
    this.basics = { wants, deepening, includeTags, filter, lacksObjects, shallow: [...into.objects.shallow] };
  }

  async download(invocation: Invocation, objects: Objects): Promise<Download> {
    while (this.pack === undefined) {
      const request = this.nextRequest(objects);
      await invocation.outside(`${this.question}, round ${this.answered}`, () =>
        this.send(request, invocation),
      );
    }
    const indexed = await completePack(this.pack, objects);
    this.pack = indexed;
    const { shallow = [], unshallow = [] } = this.last ?? {};
    return { objects: indexed, shallow: [...shallow, ...this.server.greeting.shallow], unshallow };
  }

  private nextRequest(objects: Objects): PackRequest {
    const { negotiation, basics } = this;
    const { agreed } = negotiation;
    if (this.last?.isReady) return { ...basics, haves: agreed };
    if (!canNegotiate(this.server.greeting)) {
      return { ...basics, haves: negotiation.nextRound(objects, LARGEST_ROUND.version0) };
    }
    const haves = [...agreed, ...negotiation.nextRound(objects)];
    return { ...basics, haves, isNegotiating: !negotiation.isExhausted };
  }

  private async send(request: PackRequest, invocation: Invocation): Promise<void> {
    const { pack, ...reply } = await fetchPack(this.server, request, invocation, invocation.spool);
    for (const oid of reply.common) this.negotiation.agreeOn(oid);
    this.answered++;
    this.last = reply;
    this.pack = pack;
    // The memory of a large pack's indexer would otherwise still be taken while the command checks out and saves.
    if (pack && 'index' in pack && pack.objects >= MANY_OBJECTS) await provokeCollection();
  }
}
