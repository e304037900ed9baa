import type { ExecResult, ResolvedCommandContext as Context } from 'just-bash/browser';
import { fromByteString, toByteString } from '../../byte-strings.ts';
import { reasonOf } from '../../files.ts';
import { resolvePath } from '../../paths.ts';
import { DONE, failure, type Program } from './program.ts';

const NEWLINE = 10;

/** Programs that tutorials use and just-bash lacks, each in its plainest form. */
export const SMALL_PROGRAMS: Readonly<Record<string, Program>> = {
  cmp,
  dos2unix: lineEndings('dos2unix', '\n'),
  unix2dos: lineEndings('unix2dos', '\r\n'),
  realpath,
  shasum,
  uname: async (args) =>
    args.every((word) => word === '-s') ? { ...DONE, stdout: 'Linux\n' } : refusal('uname', '[-s]'),
  trap: async () => failure('bash: trap: this shell has no signals, and runs nothing on exit'),
};

function refusal(name: string, usage: string): ExecResult {
  return failure(`${name}: this shell has only \`${name} ${usage}\``, 2);
}

async function cmp(args: string[], { fs, cwd }: Context): Promise<ExecResult> {
  const isSilent = args[0] === '-s';
  const names = args.slice(isSilent ? 1 : 0);
  if (names.length !== 2 || names.some((name) => name.startsWith('-')))
    return refusal('cmp', '[-s] file file');
  const contents: Uint8Array[] = [];
  for (const name of names) {
    try {
      contents.push(await fs.readFileBuffer(resolvePath(cwd, name)));
    } catch (error) {
      return failure(`cmp: ${name}: ${reasonOf(error)}`, 2);
    }
  }
  const [a = new Uint8Array(), b = a] = contents;
  const at = a.findIndex((byte, index) => index < b.length && byte !== b[index]);
  if (at < 0 && a.length === b.length) return DONE;
  if (isSilent) return { ...DONE, exitCode: 1 };
  if (at < 0) return failure(`cmp: EOF on ${names[a.length < b.length ? 0 : 1]}`);
  const line = a.subarray(0, at).filter((byte) => byte === NEWLINE).length + 1;
  return { stdout: `${names.join(' ')} differ: byte ${at + 1}, line ${line}\n`, stderr: '', exitCode: 1 };
}

/** A program that gives files, in place, one kind of line ending. It stops at a binary file. */
function lineEndings(name: string, ending: string): Program {
  return async (files, { fs, cwd }) => {
    if (files.length === 0 || files.some((file) => file.startsWith('-'))) return refusal(name, 'file…');
    for (const file of files) {
      try {
        const path = resolvePath(cwd, file);
        const text = toByteString(await fs.readFileBuffer(path));
        if (text.includes('\0')) return failure(`${name}: ${file} is binary, and was left as it is`);
        await fs.writeFile(path, fromByteString(text.replace(/\r?\n/g, ending)));
      } catch (error) {
        return failure(`${name}: ${file}: ${reasonOf(error)}`);
      }
    }
    return DONE;
  };
}

async function realpath(args: string[], { fs, cwd }: Context): Promise<ExecResult> {
  const [name, ...others] = args;
  if (name === undefined || name.startsWith('-') || others.length > 0) return refusal('realpath', 'path');
  return fs.realpath(resolvePath(cwd, name)).then(
    (path) => ({ ...DONE, stdout: `${path}\n` }),
    (error: unknown) => failure(`realpath: ${name}: ${reasonOf(error)}`),
  );
}

async function shasum(args: string[], { exec, cwd, stdin }: Context): Promise<ExecResult> {
  const bits = args[0] === '-a' ? args[1] : '1';
  const files = args.slice(args[0] === '-a' ? 2 : 0);
  if (exec === undefined || (bits !== '1' && bits !== '256')) return refusal('shasum', '[-a 1|256] [file…]');
  return exec(`sha${bits}sum`, { cwd, args: files, stdin: String(stdin), stdinKind: 'bytes' });
}
