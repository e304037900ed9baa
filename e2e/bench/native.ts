import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { promisify } from 'node:util';
import { ENV } from '../oracle/native.ts';
import type { Session } from './session.ts';

export function blobId(bytes: Buffer) {
  return createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
}

/** Native git in a directory on the disk, with the calls that the pages offer. */
export function nativeSession(directory: string): Session {
  const top = `${directory}/repo`;
  const options = { env: ENV, maxBuffer: 2 ** 30 };
  const git = async (...argv: string[]) => (await promisify(execFile)('git', argv, options)).stdout;
  const switchTo = (branch: string) => git('-C', top, 'switch', '-q', branch);
  const write = (path: string, text: string) => fs.writeFileSync(`${top}/${path}`, text);
  const isFile = (path: string) => fs.existsSync(path) && fs.statSync(path).isFile();
  const read = (paths: string[]) =>
    paths.map((path) => (isFile(`${top}/${path}`) ? fs.readFileSync(`${top}/${path}`) : null));
  const status = async () => {
    const records = (await git('-C', top, 'status', '--porcelain', '-z')).split('\0');
    return records.filter(Boolean).map((record) => record.slice(3));
  };
  const calls: Record<string, (...args: never[]) => unknown> = {
    open: () => undefined,
    clone: (url: string) => git('clone', '-q', url, top),
    cloneAndRead: (url: string, path: string) =>
      git('clone', '-q', '--depth=1', url, top).then(() => read([path])),
    async grep(pattern: string, kind: string) {
      const found = await git('-C', top, '-c', `grep.patternType=${kind}`, 'grep', '-nI', pattern);
      return found.split('\n').length - 1;
    },
    attempt: (...argv: string[]) =>
      git('-C', top, '-c', 'core.commitGraph=false', ...argv).then(
        (stdout) => ({ exitCode: 0, stdout }),
        ({ code, stdout }) => ({ exitCode: code, stdout }),
      ),
    switchTo,
    status,
    openAndStatus: status,
    read,
    switchAndRead: (branch: string, paths: string[]) => switchTo(branch).then(() => read(paths)),
    write,
    async commit(path: string, text: string) {
      write(path, text);
      await git('-C', top, 'add', path);
      await git('-C', top, 'commit', '-qm', 'Edit');
    },
    committed: (path: string) => git('-C', top, 'cat-file', 'blob', `HEAD:${path}`),
  };
  return {
    async call(name, ...args) {
      const start = performance.now();
      const value = await calls[name]?.(...(args as never[]));
      const ms = performance.now() - start;
      return {
        ms,
        value: Array.isArray(value) ? value.map((it) => (Buffer.isBuffer(it) ? blobId(it) : it)) : value,
      };
    },
    close: async () => undefined,
  };
}
