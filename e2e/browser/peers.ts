import { rolldown } from 'rolldown';
import { ROOT } from '../../scripts/build/package.ts';
import type { Site } from './site.ts';

/** Gives a page the globals `LightningFS` and `git`, as the README of isomorphic-git does. */
export const ISOMORPHIC_GIT_SCRIPTS = `<script src="/buffer.js"></script>
  <script src="/modules/@isomorphic-git/lightning-fs/dist/lightning-fs.min.js"></script>
  <script src="/modules/isomorphic-git/index.umd.min.js"></script>`;

/** Serves the installed packages under `/modules/`, and the `Buffer` that isomorphic-git needs. */
export async function servePeers(site: Site) {
  site.mount('/modules/', `${ROOT}/node_modules`);
  const bundle = await rolldown({ input: `${ROOT}/node_modules/buffer/index.js`, platform: 'browser' });
  const { output } = await bundle.generate({ format: 'iife', name: 'buffer' });
  site.routes.set('/buffer.js', `${output[0].code}\nself.Buffer = buffer.Buffer;`);
}
