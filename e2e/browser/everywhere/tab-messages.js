// What a test and its page send each other: JSON that also carries `undefined` and bytes. Both sides import it.

export function encode(value) {
  return JSON.stringify(value, function (key, converted) {
    const original = this[key];
    if (original === undefined) return { $undefined: true };
    if (original instanceof Uint8Array) return { $bytes: toBase64(original) };
    return converted;
  });
}

export function decode(text) {
  return revive(JSON.parse(text));
}

function toBase64(bytes) {
  let text = '';
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}

function revive(value) {
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(revive);
  if (value.$undefined) return undefined;
  if ('$bytes' in value) return Uint8Array.from(atob(value.$bytes), (letter) => letter.charCodeAt(0));
  return Object.fromEntries(Object.entries(value).map(([key, it]) => [key, revive(it)]));
}
