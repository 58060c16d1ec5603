import { type Bytes, fields, toBase64Url } from "./bytes";
import {
  deriveKey,
  type ExchangeKey,
  exchangeKey,
  type SealingKey,
  type SigningKey,
  sealingKey,
  signingKey,
} from "./crypto";
import type { Link } from "./link";

/** Who signs a ballot, and reads the result. */
export interface Voter {
  readonly name: string;
  readonly signer: Pick<SigningKey, "sign">;
  readonly resultKey: ExchangeKey;
  /** A party that signs with its key in the job has none. */
  readonly browser?: Browser;
}

export interface Browser {
  /** The chain of signatures from the party's key in the job to this browser's. */
  readonly claim: Bytes;
  readonly point: Bytes;
  /** A ballot has a copy of its answer for this key, so that another device can show it. */
  readonly copyKey: SealingKey;
}

export interface Identity extends Voter {
  readonly browser: Browser;
  /** Shows the page's host who asks. No other node sees it. */
  readonly pass: string;
}

/** All of a browser's keys follow from `device`, a secret that whoever made the link lacks. */
export async function makeIdentity(link: Link, device: Bytes): Promise<Identity> {
  const invitation = await signingKey(await deriveKey(link.secret, "dofsp invitation key 1"));
  const signer = await signingKey(await deriveKey(device, "dofsp browser key 1"));
  const claim = fields([
    invitation.point,
    link.signature,
    signer.point,
    await invitation.sign(fields(["dofsp claim 1", invitation.point, signer.point])),
  ]);
  const proof = await signer.sign(fields(["dofsp pass 1", signer.point]));
  return {
    name: link.name,
    signer,
    resultKey: await exchangeKey(await deriveKey(device, "dofsp browser result key 1")),
    browser: {
      claim,
      point: signer.point,
      copyKey: await sealingKey(await deriveKey(device, "dofsp browser copy key 1")),
    },
    pass: `Bearer ${link.name}/${toBase64Url(claim)}/${toBase64Url(proof)}`,
  };
}
