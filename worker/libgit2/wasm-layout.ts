// What the adapter knows of wasm-git 0.0.17's lg2.wasm, which is libgit2 1.9.4 without names.
// scripts/build/libgit2-patch.mjs makes the binary that we ship from that file, and docs/libgit2.md says why.

/** The custom section by which a binary with this version of the patch is known. */
export const PATCH_SECTION = 'switchyard-patch-2';

/** The functions that the patch exports. */
export type LibraryFunction =
  | 'malloc'
  | 'free'
  | 'git_libgit2_init'
  | 'git_error_last'
  | 'git_repository_open_ext'
  | 'git_repository_odb__weakptr'
  | 'add_backend_internal'
  | 'git_merge_file_from_index'
  | 'xdl_do_diff'
  | 'xdl_change_compact'
  | 'xdl_build_script'
  | 'git_hash_sha1_init'
  | 'git_hash_sha1_update'
  | 'git_hash_sha1_final'
  | 'git_zstream_init'
  | 'git_zstream_get_output_chunk'
  | 'git_zstream_free'
  | 'crc32'
  | 'git_packbuilder_new'
  | 'git_packbuilder_insert'
  | 'git_packbuilder_foreach';

/** The addresses of the settings that `git_libgit2_opts` would set, had it been linked. */
export const SETTINGS = {
  verifyHashesOnRead: 105_708,
} as const;

/** How far left xdiff's own flags are shifted in a file merge's flags, in the patched code. */
export const MERGE_XDIFF_SHIFT = 9;
