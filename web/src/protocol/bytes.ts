export type Bytes = Uint8Array<ArrayBuffer>;

/** What a node sent does not have the form that it must. */
export class Malformed extends Error {}

export function check(holds: unknown, complaint: string): asserts holds {
  if (!holds) throw new Malformed(complaint);
}

/** An element that must be there. */
export function at<T>(list: ArrayLike<T>, index: number): T {
  const value = list[index];
  check(value !== undefined, "a list is too short");
  return value;
}

export function utf8(text: string): Bytes {
  return new TextEncoder().encode(text);
}

export function concat(parts: readonly Uint8Array[]): Bytes {
  const all = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    all.set(part, offset);
    offset += part.length;
  }
  return all;
}

export function same(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

export function xor(a: Bytes, b: Bytes): Bytes {
  return a.map((byte, i) => byte ^ at(b, i));
}

export function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Reads either alphabet. */
export function fromBase64(text: string): Bytes {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return Uint8Array.from(binary, (letter) => letter.charCodeAt(0));
}

export function toBase64Url(bytes: Uint8Array): string {
  const text = btoa(String.fromCharCode(...bytes));
  return text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export function bytesFor(bits: number): number {
  return Math.ceil(bits / 8);
}

export function bitAt(bytes: Uint8Array, bit: number): boolean {
  return ((at(bytes, bit >> 3) >> (bit & 7)) & 1) === 1;
}

/** Lays out fields as the nodes do: a number in 8 bytes, and anything else after its length. */
export function fields(values: readonly (number | string | Uint8Array)[]): Bytes {
  return concat(
    values.flatMap((value) => {
      const bytes = typeof value === "string" ? utf8(value) : value;
      const head = new Uint8Array(8);
      const number = typeof bytes === "number" ? bytes : bytes.length;
      new DataView(head.buffer).setBigUint64(0, BigInt(number), true);
      return typeof bytes === "number" ? [head] : [head, bytes];
    }),
  );
}

export class FieldReader {
  offset = 0;

  constructor(private readonly source: Bytes) {}

  get done(): boolean {
    return this.offset === this.source.length;
  }

  take(size: number): Bytes {
    check(size <= this.source.length - this.offset, "a message is cut short");
    this.offset += size;
    return this.source.slice(this.offset - size, this.offset);
  }

  number(): number {
    return Number(new DataView(this.take(8).buffer).getBigUint64(0, true));
  }

  bytes(): Bytes {
    return this.take(this.number());
  }
}
