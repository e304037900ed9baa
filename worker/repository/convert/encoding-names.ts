/** Git takes the names of encodings from iconv, and `TextDecoder` takes those of the web. */

/** How to read an encoding with `TextDecoder`. */
export interface WebEncoding {
  readonly label: string;
  /** Pairs of characters: what the web's decoder gives, and what iconv gives for the same bytes. */
  readonly differences?: string;
  /** Whether the bytes 0x80 to 0x9F are control characters, where the web reads Windows' additions. */
  readonly hasC1Controls?: boolean;
}

/** The web reads these six signs as Windows does, in all Japanese encodings. */
const JIS = '～〜∥‖－−￠¢￡£￢¬';

/** By names in capitals, without punctuation. A name that is in no row goes to `TextDecoder` as it is. */
const ENCODINGS: readonly (readonly [names: RegExp, encoding: WebEncoding])[] = [
  [/^((ISO)?88591(1987)?|(CSISO)?LATIN1|L1|(CP|IBM)819|ISOIR100)$/, { label: 'latin1', hasC1Controls: true }],
  [
    /^((ISO)?88599(1989)?|(CSISO)?LATIN5|L5|(CP|IBM)920|ISOIR148|TS5881|ECMA128)$/,
    { label: 'latin5', hasC1Controls: true },
  ],
  [/^(ISO885911|TIS620\d*|ISOIR166)$/, { label: 'tis-620', hasC1Controls: true }],
  [/^(CP|IBM)?874$/, { label: 'windows-874' }],
  [/^(CP|IBM)912$/, { label: 'iso-8859-2' }],
  [/^(CP|IBM)915$/, { label: 'iso-8859-5' }],
  [/^(CP|IBM)1089$/, { label: 'iso-8859-6' }],
  [/^(CP|IBM)813$/, { label: 'iso-8859-7' }],
  [/^(CP|IBM)916$/, { label: 'iso-8859-8' }],
  [/^(LATIN7|L7|BALTIC|ISOIR179)$/, { label: 'iso-8859-13' }],
  [/^(LATIN8|L8|ISOCELTIC|ISOIR199)$/, { label: 'iso-8859-14' }],
  [/^(LATIN9|ISOIR203)$/, { label: 'iso-8859-15' }],
  [/^(LATIN10|L10|ISOIR226)$/, { label: 'iso-8859-16' }],
  [/^MSEE$/, { label: 'windows-1250' }],
  [/^MSCYRL$/, { label: 'windows-1251' }],
  [/^MSANSI$/, { label: 'windows-1252' }],
  [/^MSGREEK$/, { label: 'windows-1253' }],
  [/^MSTURK$/, { label: 'windows-1254' }],
  [/^MSHEBR$/, { label: 'windows-1255' }],
  [/^MSARAB$/, { label: 'windows-1256' }],
  [/^WINBALTRIM$/, { label: 'windows-1257' }],
  [/^(MAC|(CS)?MACINTOSH)$/, { label: 'macintosh', differences: '\u2206\u0394\uf8ff\ue01e' }],
  [/^KOI8R$/, { label: 'koi8-r' }],
  [/^KOI8U$/, { label: 'koi8-u' }],
  [/^MAC(CYRILLIC|UK|UKRAINIAN)$/, { label: 'x-mac-cyrillic', differences: '€¤' }],
  [/^((CP|MS)932|(CS)?WINDOWS31J|SJIS(WIN|OPEN)|(CS)?IBM9(32|43))$/, { label: 'shift_jis' }],
  [/^(SJIS|(CS)?SHIFTJIS|MSKANJI)$/, { label: 'shift_jis', differences: `${JIS}\\¥~‾` }],
  [/^EUCJP(MS|WIN|OPEN)$/, { label: 'euc-jp' }],
  [/^(EUCJP|UJIS|CSEUCPKDFMTJAPANESE|OSF00030010)$/, { label: 'euc-jp', differences: JIS }],
  [/^(CS)?ISO2022JP$/, { label: 'iso-2022-jp', differences: JIS }],
  [/^((CP|MS|WINDOWS)936|GB13000|EUCCN|CNGB)$/, { label: 'gbk' }],
  [/^(CP950|BIG5(HKSCS)?|BIGFIVE)$/, { label: 'big5' }],
  [/^((MS)?CP949|UHC|EUCKR|OSF0004000A|OSF100203B5)$/, { label: 'euc-kr' }],
];

export function webEncodingOf(name: string): WebEncoding {
  const plain = name
    .toUpperCase()
    .replace(/\/\/.*|[-_:.]/g, '')
    .replace(/^OSF0001000(.)$/, (_name, part: string) => `8859${parseInt(part, 16)}`);
  const listed = ENCODINGS.find(([names]) => names.test(plain))?.[1];
  // A part of ISO 8859 may be followed by its year.
  const part = /^(?:ISO)?8859(\d\d??)(?:\d{4})?$/.exec(plain)?.[1];
  return listed ?? { label: part === undefined ? name : `iso-8859-${part}` };
}
