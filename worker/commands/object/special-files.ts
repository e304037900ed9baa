import { GitError } from '../../primitives/errors.ts';
import { decodeText } from '../../primitives/text.ts';
import { scanConfig, splitKey } from '../../repository/config/syntax.ts';
import { isRegular, Mode, type TreeEntry } from '../../repository/objects/tree.ts';
import type { Repository } from '../../repository/repository.ts';
import { isSafeSubmoduleName } from '../../repository/submodules/submodules.ts';
import { isSafePath } from '../../repository/work-tree/safe-path.ts';

// `git fsck` reads the files that git itself acts on in a checkout.

const LONGEST_ATTRIBUTES_LINE = 2047;
const LARGEST_ATTRIBUTES = 100 * 1024 * 1024;
/** With the spellings that NTFS takes for the same name. */
const ATTRIBUTES = /^(\.gitattributes|gitatt~[1-4]|gi7d29~[1-9])[. ]*(:|$)/i;
/** What HFS+ leaves out when it compares names. */
const INVISIBLE = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;

/** How a `.gitmodules` or a `.gitattributes` breaks git's rules. Any other entry breaks none. */
export function specialFileBreaches({ objects }: Repository, { name, mode, oid }: TreeEntry): string[] {
  // Only the spellings of `.gitmodules` are safe as a file and unsafe as a symlink.
  const isModules = !isSafePath(name, Mode.symlink, { ntfs: true, hfs: true });
  if (!isModules && (!ATTRIBUTES.test(name.replace(INVISIBLE, '')) || mode === Mode.symlink)) return [];
  if (!isRegular(mode)) return [`'${name}' must be a file`];
  const bytes = objects.readBlob(oid);
  const breaches = isModules ? modulesBreaches(decodeText(bytes)) : attributesBreaches(bytes);
  return breaches.map((breach) => `'${name}' ${breach}`);
}

function attributesBreaches(bytes: Uint8Array): string[] {
  if (bytes.length > LARGEST_ATTRIBUTES) return ['is too large'];
  for (let start = 0; start < bytes.length;) {
    const newline = bytes.indexOf(0x0a, start);
    const end = newline < 0 ? bytes.length : newline;
    if (end - start > LONGEST_ATTRIBUTES_LINE) return [`has a line of over ${LONGEST_ATTRIBUTES_LINE} bytes`];
    start = end + 1;
  }
  return [];
}

function modulesBreaches(text: string): string[] {
  try {
    const variables = scanConfig(text, { type: 'blob', name: '.gitmodules' }).filter(
      (it) => it.kind === 'variable',
    );
    return variables
      .filter(({ key, value }) => isHarmful(key, value ?? ''))
      .map(({ key }) => `has an unsafe ${key}`);
  } catch (error) {
    if (error instanceof GitError) return ['cannot be parsed'];
    throw error;
  }
}

function isHarmful(key: string, value: string): boolean {
  const { section, subsection, name } = splitKey(key);
  if (section !== 'submodule' || subsection === undefined) return false;
  if (!isSafeSubmoduleName(subsection)) return true;
  if (name === 'update') return value.startsWith('!');
  if (name === 'path') return value.startsWith('-');
  return name === 'url' && isHarmfulUrl(value);
}

/** A URL that could pass for an option, break a line, or leave its host to whatever it is joined with. */
function isHarmfulUrl(url: string): boolean {
  if (/^-|\n|%0a/i.test(url) || /^(\.\.?[/\\])+[:/]/.test(url)) return true;
  const address = url.replace(/^(http|ftp)s?::/, '');
  const isForCurl = address !== url || /^(http|ftp)s?:\/\//.test(url);
  return isForCurl && !/^[^:/]+:\/\/([^/?#]*@)?[^/?#@]+([/?#]|$)/.test(address);
}
