export interface ModelImage {
  mediaType: string;
  bytes: Uint8Array;
}

/** The formats that OpenAI takes, by their first bytes. */
const SIGNATURES = [
  ['image/png', /^89504e470d0a1a0a/],
  ['image/jpeg', /^ffd8ff/],
  ['image/gif', /^474946383[79]61/],
  ['image/webp', /^52494646.{8}57454250/],
] as const;

/** The image in these bytes, if a model can be shown it. Names and declared types are too often wrong to go by. */
export function imageIn(bytes: Uint8Array): ModelImage | null {
  const head = Buffer.from(bytes.subarray(0, 12)).toString('hex');
  const mediaType = SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
  return mediaType ? { mediaType, bytes } : null;
}

/** Never a web address: Ollama takes none, and a server that fetched one would go round the address guard. */
export function dataUrlOf({ mediaType, bytes }: ModelImage): string {
  return `data:${mediaType};base64,${Buffer.from(bytes).toString('base64')}`;
}
