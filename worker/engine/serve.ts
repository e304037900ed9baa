import { expose, wrap, type Endpoint } from 'comlink';
import { version } from '../../package.json';
import { blobReader } from '../repository/objects/blob-reader.ts';
import { openIndexedDbStore } from '../storage/indexeddb-store.ts';
import { openMemoryStore } from '../storage/memory-store.ts';
import { Engine, type OpenStore } from './engine.ts';
import type { Host } from './protocol.ts';

export const openUsualStore: OpenStore = ({ name, storage }) =>
  storage === 'memory' ? openMemoryStore(blobReader) : openIndexedDbStore(name, blobReader);

/** Answers the library at the other end. */
export function serve(endpoint: Endpoint, lifeline?: string, openStore = openUsualStore): Engine {
  const host = wrap<Host>(endpoint);
  const engine = new Engine(host, openStore);
  expose(engine, endpoint);
  void host.ready(version, lifeline);
  return engine;
}
