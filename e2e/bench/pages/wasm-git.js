import { wrap } from '/modules/comlink/dist/esm/comlink.mjs';
import { offer } from './timing.js';

let worker;
const forwarded = ['clone', 'switchTo', 'status', 'read', 'write', 'commit', 'committed'];

offer({
  open(name) {
    worker = wrap(new Worker(new URL('wasm-git-worker.js', import.meta.url), { type: 'module' }));
    return worker.open(name);
  },
  ...Object.fromEntries(forwarded.map((call) => [call, (...args) => worker[call](...args)])),
});
