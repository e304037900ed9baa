// What the adapter knows of wasm-git 0.0.17's lg2.wasm, which is libgit2 1.9.4 without names.
// docs/libgit2.md says why it is called this way, and how to find all this again in another build.

export const WASM_BYTES = 862_879;

/** Functions by their index. Each comment is a message in the function, or where it is called from. */
export const FUNCTIONS = {
  malloc: 97, // exported as `$`
  git_libgit2_init: 1192, // the first call in `main`
  git_error_last: 90, // in `main`, before "Bad news"
  git_repository_open_ext: 223, // in `main`, before "Unable to open repository"
  git_repository_odb__weakptr: 222, // "cannot access repository to set odb caps"
  add_backend_internal: 854, // "!backend->odb || backend->odb == odb"
  git_merge_file_from_index: 863, // "failed to merge files"
  xdl_do_diff: 462, // in git_merge_file_from_index, once for each side
  xdl_change_compact: 308, // twice after xdl_do_diff
  xdl_build_script: 747, // after xdl_change_compact
  git_indexer_new: 651, // the first call in the function with "usage: %s index-pack"
  git_indexer_append: 650, // "wrong pack signature"
  git_indexer_commit: 649, // "packfile trailer mismatch"
  git_packbuilder_new: 805, // "pack.windowMemory"
  git_packbuilder_insert: 226, // in the function with "unknown object type", for each type
  git_packbuilder_foreach: 801, // calls the function with "git_packbuilder__prepare"
} as const;

/** The addresses of the settings that `git_libgit2_opts` would set, had it been linked. */
export const SETTINGS = {
  packWindowBytes: 105_644,
  mappedLimitBytes: 105_648,
  verifyHashesOnRead: 105_708,
} as const;

/** Where a `git_indexer` keeps how far it has read the pack. */
export const INDEXER_OFFSET_FIELD = 32;

/** How far left xdiff's own flags are shifted in a file merge's flags, once the code is edited. */
export const MERGE_XDIFF_SHIFT = 9;

/** Edits to git_merge_file_from_index, by their place in the file. Each keeps its length. */
export const CODE_EDITS = [
  // An empty side keeps its label, as in git: three tests of a size become constants.
  { at: 0x5d8f5, from: '200b', to: '4101' },
  { at: 0x5d922, from: '2005', to: '4101' },
  { at: 0x5d950, from: '2009', to: '4101' },
  // libgit2 has no flag for the histogram diff that git merges with. So `(flags << 8) & PATIENCE`, under
  // `if (flags & 248)`, becomes `(flags >> 9) & 0xffff`, under `if (flags)`.
  { at: 0x5d9be, from: '41f801', to: '41ff7f' },
  { at: 0x5d9d8, from: '41087441808001', to: '41097641ffff03' },
] as const;
