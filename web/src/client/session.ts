// One person's visit: what the page shows, and how that changes.
import { type Carried, carryOver, meaningOf, sameMarks } from "../answer/marks";
import { type Answer, makeBallot, readOwnBallot } from "../protocol/ballot";
import type { Bytes } from "../protocol/bytes";
import { systemCoins } from "../protocol/crypto";
import { type Identity, makeIdentity } from "../protocol/identity";
import type { Marks } from "../protocol/input";
import type { Link } from "../protocol/link";
import type { Poll } from "../protocol/poll";
import { Host, HostError, type Status } from "./host";
import { type Draft, Store } from "./store";
import { judge, type Verdict } from "./verdict";

export interface View extends Carried {
  readonly poll: Poll;
  readonly status: Status;
  /** Whether the marks were changed here since they were last sent. */
  readonly unsent: boolean;
  /** This person's latest answer, as the host has it. */
  readonly sent?: Answer;
  readonly verdict?: Verdict;
  readonly sending?: boolean;
  /** The other holder may not have that answer yet. */
  readonly oneHolder?: boolean;
  /** The latest answer was made in another browser. */
  readonly elsewhere?: boolean;
  /** Why the last send failed. */
  readonly refusal?: Error;
  /** Its ballot left, and may have been kept even so. */
  readonly inDoubt?: boolean;
  /** Why the last look at the host failed. */
  readonly trouble?: Error;
}

function asError(error: unknown): Error {
  return error instanceof Error ? error : new Error(String(error));
}

async function loadView(host: Host, draft?: Draft): Promise<View> {
  const poll = await host.poll();
  const unsent = draft?.unsent ?? false;
  return { poll, status: await host.status(), ...carryOver(draft, poll), unsent };
}

// A link's secret is taken only if the host has pinned it. Otherwise whoever made the link could
// choose the browser's keys, and a wrong link could replace the right ones.
async function deviceFor(page: string, link: Link, store: Store): Promise<Bytes> {
  if (!link.device) return store.device();
  const { latest } = await new Host(page, (await makeIdentity(link, link.device)).pass).status();
  if (!latest || latest.byKey) return store.device();
  await store.keepDevice(link.device);
  return link.device;
}

export class Session {
  onChange = (): void => {};
  private turn: Promise<void> = Promise.resolve();
  private judged = "";

  private constructor(
    /** With this browser's secret. */
    readonly link: Link,
    readonly store: Store,
    private readonly self: Identity,
    private readonly host: Host,
    public view: View,
  ) {}

  /** Throws `HostError`. */
  static async open(page: string, link: Link): Promise<Session> {
    const store = await Store.open(link);
    const device = await deviceFor(page, link, store);
    const self = await makeIdentity(link, device);
    const host = new Host(page, self.pass);
    const view = await loadView(host, await store.draft());
    const session = new Session({ ...link, device }, store, self, host, view);
    await session.refresh();
    return session;
  }

  mark(marks: Marks): void {
    const { sent } = this.view;
    this.keep({ marks, unsent: !sent || !sameMarks(marks, sent.marks), refusal: undefined });
  }

  refresh(): Promise<void> {
    return this.inTurn(() => this.look().catch((error) => this.set({ trouble: asError(error) })));
  }

  async send(): Promise<void> {
    const { poll, marks } = this.view;
    this.set({ sending: true, refusal: undefined, inDoubt: false });
    await this.inTurn(() =>
      this.post(poll, marks).catch((error) => this.set({ refusal: asError(error) })),
    );
    this.set({ sending: false });
    await this.refresh();
  }

  private async post(poll: Poll, marks: Marks): Promise<void> {
    const { version, now, latest } = await this.host.status();
    if (version !== poll.version) throw new HostError("changed");
    const time = Math.max(now, (latest?.time ?? 0) + 1);
    const { answer, bytes } = await makeBallot(poll, this.self, marks, time, systemCoins);
    await this.store.noteOwn(answer.id);
    const { passedOn } = await this.host.send(bytes).catch((error) => {
      this.set({ inDoubt: error.code !== "busy" });
      throw error;
    });
    const unsent = !sameMarks(marks, this.view.marks);
    this.keep({
      sent: answer,
      unsent,
      oneHolder: !passedOn,
      elsewhere: false,
      dropped: 0,
      moved: 0,
    });
  }

  private async look(): Promise<void> {
    let status = await this.host.status();
    if (status.version !== this.view.poll.version) status = await this.reload();
    const { latest } = status;
    if (!latest || latest.stale || latest.byKey) this.set({ sent: undefined });
    else if (latest.id !== this.view.sent?.id) await this.adoptHostsAnswer();
    this.set({
      elsewhere: latest !== null && !latest.byKey && !(await this.store.isOwn(latest.id)),
    });
    const { poll, sent } = this.view;
    const judging = `${poll.version} ${status.result} ${sent?.id}`;
    if (judging !== this.judged) {
      const kept = status.result && (await this.host.result());
      this.set({ verdict: kept ? await judge(poll, this.self, kept, sent) : undefined });
      // It may have been spoiled on the way, so it is fetched again.
      if (this.view.verdict?.kind !== "tampered") this.judged = judging;
    }
    this.set({ status, trouble: undefined });
  }

  // It was sent on another device, or before this visit, or its receipt was lost.
  private async adoptHostsAnswer(): Promise<void> {
    const sent = await readOwnBallot(this.view.poll, this.self, await this.host.ownBallot());
    const change = { sent, dropped: 0 };
    if (this.view.unsent && !sameMarks(sent.marks, this.view.marks)) this.set(change);
    else this.keep({ ...change, marks: sent.marks, unsent: false, refusal: undefined });
  }

  private async reload(): Promise<Status> {
    const { poll, status } = await loadView(this.host);
    const draft = { ...meaningOf(this.view.poll), marks: this.view.marks };
    this.keep({ poll, status, ...carryOver(draft, poll), sent: undefined, verdict: undefined });
    return status;
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    this.turn = this.turn.then(work);
    return this.turn;
  }

  private keep(change: Partial<View>): void {
    this.set(change);
    void this.store.keepDraft(this.view.poll, this.view.marks, this.view.unsent);
  }

  private set(change: Partial<View>): void {
    this.view = { ...this.view, ...change };
    this.onChange();
  }
}
