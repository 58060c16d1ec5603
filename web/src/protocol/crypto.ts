// Thin wrappers around WebCrypto and HPKE, with the nodes' encodings.
import { AEAD_AES_128_GCM, CipherSuite, KDF_HKDF_SHA256, KEM_DHKEM_P256_HKDF_SHA256 } from "hpke";
import { at, type Bytes, concat, utf8 } from "./bytes";

/** Gives so many random bytes. */
export type Coins = (size: number) => Bytes;

const POINT_BYTES = 65;
const ECDSA = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
// What PKCS #8 puts before a raw X25519 key (RFC 8410).
const X25519_PREFIX = Uint8Array.of(48, 46, 2, 1, 0, 48, 5, 6, 3, 43, 101, 110, 4, 34, 4, 32);
const suite = new CipherSuite(KEM_DHKEM_P256_HKDF_SHA256, KDF_HKDF_SHA256, AEAD_AES_128_GCM);

export function systemCoins(size: number): Bytes {
  const bytes = new Uint8Array(size);
  for (let start = 0; start < size; start += 65536)
    crypto.getRandomValues(bytes.subarray(start, start + 65536));
  return bytes;
}

export async function sha256(bytes: Bytes): Promise<Bytes> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
}

export async function deriveKey(secret: Bytes, purpose: string | Bytes): Promise<Bytes> {
  const key = await crypto.subtle.importKey("raw", secret, "HKDF", false, ["deriveBits"]);
  const info = typeof purpose === "string" ? utf8(purpose) : purpose;
  const hkdf = { name: "HKDF", hash: "SHA-256", salt: new Uint8Array(32), info };
  return new Uint8Array(await crypto.subtle.deriveBits(hkdf, key, 256));
}

/** AES-256-CTR from a counter of 0. A key serves once. */
export async function crypt(secret: Bytes, text: Bytes): Promise<Bytes> {
  const key = await crypto.subtle.importKey("raw", secret, "AES-CTR", false, ["encrypt"]);
  const mode = { name: "AES-CTR", counter: new Uint8Array(16), length: 64 };
  return new Uint8Array(await crypto.subtle.encrypt(mode, key, text));
}

// WebCrypto's signatures are two numbers of 32 bytes, and OpenSSL's are DER.
function toDer(signature: Bytes): Bytes {
  const body = concat(
    [signature.subarray(0, 32), signature.subarray(32)].map((number) => {
      const digits = number.subarray(number.findIndex((byte) => byte !== 0));
      const sign = at(digits, 0) >= 128 ? [0] : [];
      return Uint8Array.of(2, sign.length + digits.length, ...sign, ...digits);
    }),
  );
  return Uint8Array.of(48, body.length, ...body);
}

function fromDer(der: Bytes): Bytes | undefined {
  const signature = new Uint8Array(64);
  let offset = 2;
  for (const end of [32, 64]) {
    const size = der[offset + 1] ?? 0;
    const digits = der.subarray(offset + 2, offset + 2 + size).slice(-32);
    signature.set(digits, end - digits.length);
    offset += 2 + size;
  }
  return toDer(signature).join() === der.join() ? signature : undefined;
}

export interface SigningKey {
  readonly point: Bytes;
  sign(message: Bytes): Promise<Bytes>;
}

/** The P-256 key that HPKE's DeriveKeyPair makes of a seed. It is used only to sign. */
export async function signingKey(seed: Bytes): Promise<SigningKey> {
  const pair = await suite.DeriveKeyPair(seed, true);
  const { kty, crv, x, y, d } = await crypto.subtle.exportKey("jwk", pair.privateKey as CryptoKey);
  const key = await crypto.subtle.importKey("jwk", { kty, crv, x, y, d }, ECDSA, false, ["sign"]);
  return {
    point: new Uint8Array(await suite.SerializePublicKey(pair.publicKey)),
    sign: async (message) => toDer(new Uint8Array(await crypto.subtle.sign(ECDSA, key, message))),
  };
}

export async function verifies(point: Bytes, message: Bytes, der: Bytes): Promise<boolean> {
  const key = await crypto.subtle.importKey("raw", point, ECDSA, false, ["verify"]);
  const signature = fromDer(der);
  return signature !== undefined && crypto.subtle.verify(ECDSA, key, signature, message);
}

export interface ExchangeKey {
  readonly point: Bytes;
  agree(other: Bytes): Promise<Bytes>;
}

export async function exchangeKey(secret: Bytes): Promise<ExchangeKey> {
  const pkcs8 = concat([X25519_PREFIX, secret]);
  const key = await crypto.subtle.importKey("pkcs8", pkcs8, "X25519", false, ["deriveBits"]);
  const agree = async (other: Bytes): Promise<Bytes> => {
    const peer = await crypto.subtle.importKey("raw", other, "X25519", true, []);
    return new Uint8Array(
      await crypto.subtle.deriveBits({ name: "X25519", public: peer }, key, 256),
    );
  };
  const generator = new Uint8Array(32).fill(9, 0, 1);
  return { point: await agree(generator), agree };
}

/** HPKE for one message: the sender's point, and then the ciphertext. */
export async function seal(point: Bytes, info: Bytes, plain: Bytes, coins: Coins): Promise<Bytes> {
  const seed = coins(32);
  // The one-time key comes from `coins`, so that a test vector can fix it.
  const once = new CipherSuite(
    () => {
      const kem = KEM_DHKEM_P256_HKDF_SHA256();
      return { ...kem, GenerateKeyPair: (extractable) => kem.DeriveKeyPair(seed, extractable) };
    },
    KDF_HKDF_SHA256,
    AEAD_AES_128_GCM,
  );
  const sealed = await once.Seal(await once.DeserializePublicKey(point), plain, { info });
  return concat([sealed.encapsulatedSecret, sealed.ciphertext]);
}

export interface SealingKey {
  readonly point: Bytes;
  open(sealed: Bytes, info: Bytes): Promise<Bytes>;
}

export async function sealingKey(seed: Bytes): Promise<SealingKey> {
  const pair = await suite.DeriveKeyPair(seed);
  return {
    point: new Uint8Array(await suite.SerializePublicKey(pair.publicKey)),
    open: async (sealed, info) =>
      new Uint8Array(
        await suite.Open(pair, sealed.slice(0, POINT_BYTES), sealed.slice(POINT_BYTES), { info }),
      ),
  };
}
