/** Overpass sits high in its line, which shows in a button or a label. */
const CENTRED = { ascentOverride: '95%', descentOverride: '26%', lineGapOverride: '0%' };

/** All but the backtick, which this Overpass puts on top of the next letter, like an accent. */
const SANS_RANGE = 'U+0-5F, U+61-10FFFF';

let loading: Promise<unknown> | undefined;

/** A shadow root cannot declare fonts, so they go to the page, under names of our own. System fonts stand in. */
export function loadFonts(): Promise<unknown> {
  return (loading ??= Promise.allSettled([
    load(
      'Switchyard Sans',
      { weight: '100 900', unicodeRange: SANS_RANGE },
      import('@fontsource-variable/overpass/files/overpass-latin-wght-normal.woff2?url'),
    ),
    load(
      'Switchyard Mono',
      { weight: '300 700' },
      import('@fontsource-variable/overpass-mono/files/overpass-mono-latin-wght-normal.woff2?url'),
    ),
  ]));
}

async function load(
  family: string,
  traits: FontFaceDescriptors,
  file: Promise<{ default: string }>,
): Promise<void> {
  const face = new FontFace(family, `url(${(await file).default})`, { ...traits, ...CENTRED });
  document.fonts.add(await face.load());
}
