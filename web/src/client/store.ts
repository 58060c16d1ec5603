// What this browser keeps for one invitation. Its keys start with the format's version.
import { createStore, get, set, setMany, type UseStore, update } from "idb-keyval";
import { type Marked, meaningOf } from "../answer/marks";
import { type Bytes, fields, toHex } from "../protocol/bytes";
import { sha256, systemCoins } from "../protocol/crypto";
import type { Marks } from "../protocol/input";
import { type Link, SECRET_BYTES } from "../protocol/link";
import type { Poll } from "../protocol/poll";

export interface Draft extends Marked {
  /** Whether they were changed here since they were last sent. */
  readonly unsent: boolean;
}

export class Store {
  /** False once the browser has refused to keep something. The page then works from memory. */
  works = true;
  private database?: UseStore;
  private described?: Poll;
  private readonly own = new Set<string>();

  private constructor(private readonly prefix: string) {}

  static async open(link: Link): Promise<Store> {
    return new Store(`1/${toHex(await sha256(fields(["dofsp store", link.secret])))}/`);
  }

  /** This browser's secret. It is made in one step, so that two tabs agree. */
  async device(): Promise<Bytes> {
    let secret = systemCoins(SECRET_BYTES);
    const keep = (kept?: Bytes): Bytes => {
      secret = kept ?? secret;
      return secret;
    };
    await this.attempt((database) => update(`${this.prefix}device`, keep, database));
    return secret;
  }

  async keepDevice(secret: Bytes): Promise<void> {
    await this.attempt((database) => set(`${this.prefix}device`, secret, database));
  }

  async noteOwn(ballotId: string): Promise<void> {
    this.own.add(ballotId);
    await this.attempt((database) => set(`${this.prefix}own/${ballotId}`, true, database));
  }

  /** Whether this browser made that ballot. */
  async isOwn(ballotId: string): Promise<boolean> {
    const key = `${this.prefix}own/${ballotId}`;
    return (
      this.own.has(ballotId) || (await this.attempt((database) => get(key, database))) === true
    );
  }

  draft(): Promise<Draft | undefined> {
    return this.attempt(async (database) => {
      const ticks = await get(`${this.prefix}marks`, database);
      const meaning = await get(`${this.prefix}poll/${ticks?.version}`, database);
      return meaning && { ...meaning, ...ticks };
    });
  }

  async keepDraft(poll: Poll, marks: Marks, unsent: boolean): Promise<void> {
    const { version } = poll;
    const entries: [string, unknown][] = [[`${this.prefix}marks`, { version, marks, unsent }]];
    // The items may be many, so they are written once.
    if (this.described !== poll) entries.push([`${this.prefix}poll/${version}`, meaningOf(poll)]);
    this.described = poll;
    await this.attempt((database) => setMany(entries, database));
  }

  private async attempt<T>(use: (database: UseStore) => Promise<T>): Promise<T | undefined> {
    try {
      this.database ??= createStore("dofsp", "invitations");
      return await use(this.database);
    } catch {
      this.works = false;
      return undefined;
    }
  }
}
