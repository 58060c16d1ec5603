import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { type Bytes, check } from "./bytes";

/** A message of proto/dofsp.proto, read by its fields' numbers. Throws if it is malformed. */
export class Message {
  private readonly values = new Map<number, (number | Bytes)[]>();

  constructor(source: Bytes) {
    const reader = new BinaryReader(source);
    while (reader.pos < reader.len) {
      const [field, type] = reader.tag();
      const values = this.values.get(field) ?? [];
      this.values.set(field, values);
      if (type === WireType.Varint) values.push(Number(reader.uint64()));
      else if (type === WireType.LengthDelimited) values.push(new Uint8Array(reader.bytes()));
      else reader.skip(type, field);
    }
  }

  numbers(field: number): number[] {
    return (this.values.get(field) ?? []).flatMap((value) => {
      if (typeof value === "number") return [value];
      const packed = new BinaryReader(value);
      const numbers: number[] = [];
      while (packed.pos < packed.len) numbers.push(Number(packed.uint64()));
      return numbers;
    });
  }

  number(field: number): number {
    return this.numbers(field).at(-1) ?? 0;
  }

  list(field: number): Bytes[] {
    return (this.values.get(field) ?? []).map((value) => {
      check(typeof value !== "number", "a message has a number in the place of bytes");
      return value;
    });
  }

  bytes(field: number): Bytes {
    return this.list(field).at(-1) ?? new Uint8Array();
  }

  messages(field: number): Message[] {
    return this.list(field).map((bytes) => new Message(bytes));
  }

  message(field: number): Message {
    return new Message(this.bytes(field));
  }
}
