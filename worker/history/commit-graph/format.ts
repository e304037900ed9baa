/** The constants of gitformat-commit-graph(5). */
import { OID_BYTES } from '../../repository/objects/oid.ts';

/** The signature, the format's version and that of the hash. The counts of chunks and of base graphs follow. */
export const SIGNATURE = 'CGPH\x01\x01';
export const HEADER_BYTES = 8;
/** A row of the table of chunks: a name, and where that chunk starts. */
export const CHUNK_ROW_BYTES = 12;
export const FANOUT_BYTES = 256 * 4;

export const Chunk = {
  fanout: 'OIDF',
  oids: 'OIDL',
  commits: 'CDAT',
  dateOffsets: 'GDA2',
  largeDateOffsets: 'GDO2',
  extraParents: 'EDGE',
  filterEnds: 'BIDX',
  filters: 'BDAT',
  bases: 'BASE',
} as const;

/** Where the fields of a commit's row start. Its tree comes first. */
export const Row = {
  firstParent: OID_BYTES,
  secondParent: OID_BYTES + 4,
  /** 30 bits of level, and then the two highest of the time's 34. */
  level: OID_BYTES + 8,
  time: OID_BYTES + 12,
} as const;
export const ROW_BYTES = OID_BYTES + 16;
export const TIME_LIMIT = 2 ** 34;

export const NO_PARENT = 0x70000000;
/** Added to a number, it makes that a place in a further chunk. Among extra parents, it marks a commit's last. */
export const FLAG = 0x80000000;

/** The names below `objects/info`. */
export const SINGLE_FILE = 'commit-graph';
export const CHAIN_FOLDER = 'commit-graphs';
export const CHAIN_FILE = `${CHAIN_FOLDER}/commit-graph-chain`;
