/**
 * What reading and writing a zip share. The container is handled here and only deflate by fflate, whose own
 * zip functions read no modes or symlinks, check no checksums, and write at most 65,535 entries.
 */

export const Signature = {
  local: 0x04034b50,
  central: 0x02014b50,
  end: 0x06054b50,
  end64: 0x06064b50,
  locator64: 0x07064b50,
} as const;

export const Method = { stored: 0, deflated: 8 } as const;
/** The ids of extra fields. */
export const Extra = { zip64: 0x0001, timestamp: 0x5455 } as const;

/** An entry that this system made has its `st_mode` in the upper half of its external attributes. */
export const UNIX = 3;
export const FILE_TYPES = { file: 0o100000, directory: 0o040000, symlink: 0o120000 } as const;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, value) => {
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});

export function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) {
    crc = (CRC_TABLE[(crc ^ (bytes[at] ?? 0)) & 0xff] ?? 0) ^ (crc >>> 8);
  }
  return ~crc >>> 0;
}

/** Local time to two seconds, from 1980 to 2107: the date in the upper half, and the time in the lower. */
export function toDosTime(ms: number): number {
  const at = new Date(Math.min(Math.max(ms, Date.UTC(1980, 0, 2)), Date.UTC(2107, 0)));
  const date = ((at.getFullYear() - 1980) << 9) | ((at.getMonth() + 1) << 5) | at.getDate();
  return date * 0x10000 + ((at.getHours() << 11) | (at.getMinutes() << 5) | (at.getSeconds() >> 1));
}

export function fromDosTime(value: number): number {
  const bits = (from: number, count: number): number => (value >>> from) & ((1 << count) - 1);
  const year = 1980 + bits(25, 7);
  const month = bits(21, 4) - 1;
  const day = bits(16, 5);
  return new Date(year, month, day, bits(11, 5), bits(5, 6), bits(0, 5) * 2).getTime();
}
