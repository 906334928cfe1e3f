// The other end of `page/codes.py`.

const LONGEST_TEXT = 1_000_000;
const CODE = /evenhand:(invitation|reply):\d+:([\w-]*)(:end)?/;

export const hex = (bytes) => [...bytes].map((b) => b.toString(16).padStart(2, "0")).join("");

export async function digest(text) {
  return hex(new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text))));
}

export async function checkCode(text) {
  return (await digest(text)).slice(0, 16).toUpperCase().match(/..../g).join(" ");
}

export function fromBase64(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let k = 0; k < binary.length; k++) bytes[k] = binary.charCodeAt(k);
  return bytes;
}

export async function packedReply(text, sender) {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const data = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const safe = data.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `evenhand:reply:${sender}:${safe}:end`;
}

// `text` is undefined if the code is damaged, or is not `whole`.
export async function codeIn(message) {
  const found = CODE.exec(message.replace(/[\s>\u00ad\u200b]/g, "").replace(/%3A/gi, ":"));
  if (!found) return null;
  const [code, sort, data, end] = found;
  return { code, sort, whole: Boolean(end), text: end && (await unpacked(data).catch(() => {})) };
}

async function unpacked(data) {
  const bytes = fromBase64(data.replaceAll("-", "+").replaceAll("_", "/"));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const reader = stream.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let piece; !(piece = await reader.read()).done; ) {
    text += piece.value;
    if (text.length > LONGEST_TEXT) return undefined;
  }
  return text;
}
