// The entry of the worker in which bash runs in a browser.
import { expose, releaseProxy, type Remote } from 'comlink';
import type { Host, Memory, ScriptRequest } from '../protocol.ts';
import { Engine } from './engine.ts';

class RemoteEngine extends Engine {
  override async run(request: ScriptRequest, host: Host): Promise<Memory> {
    try {
      return await super.run(request, host);
    } finally {
      (host as unknown as Remote<Host>)[releaseProxy]();
    }
  }
}

expose(new RemoteEngine());
