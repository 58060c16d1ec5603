import { at, type Bytes, check, fields, fromBase64, same, toHex } from "./bytes";
import { crypt, deriveKey, type ExchangeKey, sha256, verifies } from "./crypto";
import { Message } from "./message";
import type { Poll } from "./poll";

/** The result is signed, but has no copy for this key. */
export class NotForThisKey extends Error {}

/** What a node left for the parties that answered. Throws unless that node signed it. */
export async function unseal(
  poll: Poll,
  signer: number,
  key: ExchangeKey,
  bytes: Bytes,
): Promise<Bytes> {
  const context = await sha256(
    fields([
      "dofsp result 1",
      poll.id,
      fromBase64(poll.catalogDigest),
      ...(poll.questionMark ? [fromBase64(poll.questionMark)] : []),
      ...(signer === 0 ? [] : [signer]),
    ]),
  );
  const sealed = new Message(bytes);
  const [sender, ciphertext] = [sealed.bytes(2), sealed.bytes(4)];
  const copies = sealed.messages(3).map((copy) => [copy.bytes(1), copy.bytes(2)] as const);
  const signed = fields(["dofsp sealed 1", context, 1, sender, ciphertext, ...copies.flat()]);
  const { shown, signingKey = "" } = at(poll.members, signer);
  check(
    sealed.number(1) === 1 && (await verifies(fromBase64(signingKey), signed, sealed.bytes(5))),
    `it is not as ${shown} signed it`,
  );
  const copy = copies.find(([recipient]) => same(recipient, key.point));
  if (!copy) throw new NotForThisKey();
  const points = toHex(key.point) < toHex(sender) ? [key.point, sender] : [sender, key.point];
  const shared = await deriveKey(
    await key.agree(sender),
    await sha256(fields(["dofsp exchange", context, ...points])),
  );
  return crypt(await crypt(shared, copy[1]), ciphertext);
}
