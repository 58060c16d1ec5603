import { type Bytes, concat, fromBase64, toBase64Url } from "./bytes";

export const SECRET_BYTES = 16;

/** What follows the # of a link. A browser never sends that part to a server. */
export interface Link {
  readonly name: string;
  readonly secret: Bytes;
  /** By the party's key in the job, of the one-time key that `secret` gives. */
  readonly signature: Bytes;
  /** Only a private link has it: the secret of the browser that answered. */
  readonly device?: Bytes;
}

export function parseLink(fragment: string): Link | undefined {
  try {
    const parts = /^#([\w.-]{1,60})\/([\w-]{32,120})(?:\/([\w-]{22}))?\/1\W*$/.exec(
      decodeURIComponent(fragment),
    );
    if (!parts?.[1] || !parts[2]) return undefined;
    const invitation = fromBase64(parts[2]);
    return {
      name: parts[1],
      secret: invitation.slice(0, SECRET_BYTES),
      signature: invitation.slice(SECRET_BYTES),
      device: parts[3] ? fromBase64(parts[3]) : undefined,
    };
  } catch {
    return undefined;
  }
}

export function formatLink({ name, secret, signature, device }: Link): string {
  const own = device ? `/${toBase64Url(device)}` : "";
  return `#${name}/${toBase64Url(concat([secret, signature]))}${own}/1`;
}
