// What the page's host says of the job. src/web/poll.cc writes it. Bytes are in base64.
import { at } from "./bytes";

export interface Member {
  readonly name: string;
  readonly shown: string;
  readonly role: "leader" | "holder" | "helper" | "submitter";
  readonly signingKey?: string;
  readonly sealingKey?: string;
}

/** The numbers are multiples of 10^-places. The nodes add ratings as units above `base`. */
export interface Ratings {
  readonly column: string;
  /** Whether they are yes and maybe, which count 2 and 1. */
  readonly worded: boolean;
  readonly least: number;
  readonly most: number;
  readonly step: number;
  readonly places: number;
  readonly base: number;
  readonly unit: number;
}

export interface Question {
  /** 0 where there is none, as for `quorum`. */
  readonly top: number;
  readonly quorum: number;
  readonly required: readonly number[];
  readonly prefer: "score" | "most" | "highest-total" | "lowest-total";
  /** The bits of an answer, for each item. */
  readonly planes: number;
  readonly operations: readonly ("solve" | "intersect" | "count")[];
  readonly ratings?: Ratings;
}

/** In seconds since 1970, by item. Times with no zone are given as if in UTC. */
export interface Slots {
  readonly zoned: boolean;
  readonly starts: readonly number[];
  readonly ends: readonly number[];
}

export interface Catalog {
  readonly items: readonly string[];
  readonly columns: readonly { readonly heading: string; readonly cells: readonly string[] }[];
  readonly ranking: "order" | "lowest" | "highest" | "model";
  readonly score: string;
  /** The item at each rank, best first. Empty if that is the catalog's order. */
  readonly order: readonly number[];
  /** The first rank of each run of ties. Empty if nothing ties. */
  readonly levels: readonly number[];
  readonly slots: Slots | null;
}

export interface Poll {
  readonly version: string;
  readonly id: string;
  readonly title: string;
  readonly jobDigest: string;
  readonly catalogDigest: string;
  readonly questionMark: string;
  readonly scheme: "pair" | "trio" | "shares";
  readonly seeded: boolean;
  readonly maxRuns: number;
  readonly minAnswers: number;
  /** The leader comes first. Other fields count in these. */
  readonly members: readonly Member[];
  readonly holders: readonly number[];
  readonly host: number;
  readonly question: Question;
  readonly catalog: Catalog;
}

export function itemAt(catalog: Catalog, rank: number): number {
  return catalog.order.length === 0 ? rank : at(catalog.order, rank);
}

export function partiesOf(poll: Poll): Member[] {
  return poll.members.filter((member) => member.role !== "helper");
}
