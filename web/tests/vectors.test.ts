// tests/web/vectors_test.cc and tests/net/formats_test.cc hold the nodes to the same files.
import assert from "node:assert/strict";
import { verify, X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { judge } from "../src/client/verdict";
import { makeBallot, readOwnBallot } from "../src/protocol/ballot";
import { type Bytes, FieldReader, fields, fromBase64, toHex } from "../src/protocol/bytes";
import { exchangeKey, signingKey, verifies } from "../src/protocol/crypto";
import { makeIdentity } from "../src/protocol/identity";
import { toInput } from "../src/protocol/input";
import { formatLink, parseLink } from "../src/protocol/link";
import { readResult } from "../src/protocol/result";
import { keyWords } from "../src/ui/words";
import { ROOT } from "./support/nodes";

const read = (name: string) => readFileSync(`${ROOT}/tests/formats/${name}`, "utf8");
const hex = (text: string) => new Uint8Array(Buffer.from(text, "hex"));
const coinsOf = (seeds: string[]) => {
  const left = [...seeds];
  return () => hex(left.shift() ?? "");
};

// ECDSA is random. So this gives the stored signatures, once it has seen that they fit.
function replay(ballot: Bytes, fits: (message: Bytes, signature: Bytes) => Promise<boolean>) {
  const reader = new FieldReader(ballot);
  const claimed = reader.take(15)[13] === "2".charCodeAt(0);
  const skip = (count: number) => Array.from({ length: count }, () => reader.bytes());
  skip(3);
  reader.number();
  skip(Number(claimed));
  const [point, first] = skip(2);
  skip(2 * reader.number());
  const signatures = [first, reader.bytes()];
  const sign = async (message: Bytes) => {
    const signature = signatures.shift();
    assert(signature && (await fits(message, signature)));
    return signature;
  };
  return { point, signer: { sign } };
}

for (const scheme of ["pair", "trio", "shares"]) {
  const [poll, byKey, byBrowser, kept] = ["page-1", "ballot-1", "ballot-2", "result-1"].map(
    (kind) => JSON.parse(read(`${kind}/${scheme}.json`)),
  );
  const marks = Int32Array.from(byBrowser.marks);

  test(`${scheme}: a key's ballot comes out byte for byte`, async () => {
    assert.equal(toHex(toInput(poll, marks)), byKey.input);
    const { publicKey } = new X509Certificate(read(`${byKey.job}/keys/${byKey.party}.key`));
    const { point, signer } = replay(hex(byKey.ballot), async (message, signature) =>
      verify("sha256", message, publicKey, signature),
    );
    const seeds = [...byKey.share_seeds, ...byKey.parts.map((part) => part.ephemeral_seed)];
    const voter = { name: byKey.party, signer, resultKey: { point } };
    const { answer, bytes } = await makeBallot(poll, voter, marks, byKey.time, coinsOf(seeds));
    assert.equal(toHex(bytes), byKey.ballot);
    assert.equal(answer.id, byKey.id);
  });

  test(`${scheme}: a browser's ballot comes out byte for byte, and reads back`, async () => {
    const link = parseLink(byBrowser.link);
    assert.equal(formatLink(link), byBrowser.link);
    const self = await makeIdentity(link, hex(byBrowser.device));
    const stored = hex(byBrowser.ballot);
    // The claim, too, ends in a random signature.
    const fixed = 3 * 8 + 2 * 65 + link.signature.length;
    assert.equal(toHex(self.browser.claim.slice(0, fixed)), byBrowser.claim.slice(0, 2 * fixed));
    const { signer } = replay(stored, (...both) => verifies(self.browser.point, ...both));
    const voter = { ...self, signer, browser: { ...self.browser, claim: hex(byBrowser.claim) } };
    const made = await makeBallot(poll, voter, marks, byBrowser.time, coinsOf(byBrowser.coins));
    assert.equal(toHex(made.bytes), byBrowser.ballot);
    const answer = { id: byBrowser.id, time: byBrowser.time, marks };
    assert.deepEqual(await readOwnBallot(poll, self, stored), answer);
    for (const at of [20, 130, 700, stored.length - 1])
      await assert.rejects(
        readOwnBallot(
          poll,
          self,
          stored.map((byte, i) => byte ^ Number(i === at)),
        ),
      );
  });

  test(`${scheme}: a result opens`, async () => {
    const result = await readResult(poll, await exchangeKey(hex(kept.result_secret)), kept);
    const name = (party: number) => poll.members[party].name;
    assert.deepEqual(
      result.groups.map((group) => ({
        items: group.items.map((item) => poll.catalog.items[item]),
        total: keyWords(poll, result, group).replace("Total ", ""),
      })),
      kept.ranking,
    );
    assert.deepEqual(
      [result.status, result.time / 1000, result.absent.map(name)],
      [kept.status, kept.time, kept.absent],
    );
    assert.deepEqual(
      result.counted.map(({ party, id }) => ({ party: name(party), id })),
      kept.counted,
    );
  });

  test(`${scheme}: a result with any byte changed is not shown`, async () => {
    const voter = { name: kept.party, resultKey: await exchangeKey(hex(kept.result_secret)) };
    const kind = async (given, sent?) => (await judge(poll, voter, given, sent)).kind;
    const sealed = fromBase64(kept.sealed);
    for (let at = 0; at < sealed.length; at++) {
      const changed = Buffer.from(sealed);
      changed[at] ^= 1 << (at % 8);
      assert.equal(
        await kind({ ...kept, sealed: changed.toString("base64") }),
        "tampered",
        `${at}`,
      );
    }
    assert.equal(await kind({ ...kept, opened: [] }), scheme === "trio" ? "verified" : "tampered");
    const stranger = { ...voter, resultKey: await exchangeKey(hex("11".repeat(32))) };
    assert.equal((await judge(poll, stranger, kept)).kind, "not-mine");

    // Where the question says that this party must accept the result, it checks that.
    const strict = { ...poll, question: { ...poll.question, quorum: 0 } };
    const { id } = kept.counted.find(({ party }) => party === kept.party);
    const sent = { id, marks: marks.map(() => 0) };
    assert.equal((await judge(strict, voter, kept, sent)).kind, "verified");
    sent.marks[poll.catalog.items.indexOf(kept.ranking[0].items[0])] = -1;
    assert.equal((await judge(strict, voter, kept, sent)).kind, "tampered");
  });
}

test("signatures are DER that OpenSSL takes, whatever their length", async () => {
  const key = await signingKey(hex("22".repeat(32)));
  const [x, y] = [1, 33].map((at) =>
    Buffer.from(key.point.slice(at, at + 32)).toString("base64url"),
  );
  const publicKey = { key: { kty: "EC", crv: "P-256", x, y }, format: "jwk" };
  // About one in 128 has a number with a leading zero.
  for (let i = 0; i < 1000; i++) {
    const signature = await key.sign(fields([i]));
    assert(verify("sha256", fields([i]), publicKey, signature));
    assert(await verifies(key.point, fields([i]), signature));
  }
});
