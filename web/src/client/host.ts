// The calls to the node that serves the page. src/web/routes.cc answers them.
import type { Bytes } from "../protocol/bytes";
import type { Poll } from "../protocol/poll";
import type { SealedResult } from "../protocol/result";

export interface Status {
  readonly version: string;
  /** The host's clock, which dates ballots, so that a wrong one here does no harm. */
  readonly now: number;
  readonly answered: number;
  readonly frozen: boolean;
  readonly latest: {
    readonly id: string;
    readonly time: number;
    /** It was made before the job or the catalog changed. */
    readonly stale: boolean;
    /** It came from the party's key file, and not from a browser. */
    readonly byKey: boolean;
  } | null;
  /** Names the latest result, if this party was in it. */
  readonly result: string | null;
}

/** `code` is the host's word for the cause, or "unreachable". */
export class HostError extends Error {
  constructor(
    readonly code: string,
    message = "",
  ) {
    super(message);
  }
}

function refusalIn(body: string): HostError {
  try {
    const { code, message } = JSON.parse(body);
    if (typeof code === "string") return new HostError(code, String(message));
  } catch {
    // A proxy whose node is down answers with a page of its own.
  }
  return new HostError("unreachable");
}

export class Host {
  constructor(
    private readonly page: string,
    private readonly pass: string,
  ) {}

  poll(): Promise<Poll> {
    return this.json("poll", 600);
  }

  status(): Promise<Status> {
    return this.json("status", 15);
  }

  result(): Promise<SealedResult> {
    return this.json("result", 120);
  }

  ownBallot(): Promise<Bytes> {
    return this.call("ballot", 120);
  }

  send(ballot: Bytes): Promise<{ passedOn: boolean }> {
    return this.json("ballot", 120, ballot);
  }

  private async json<T>(route: string, seconds: number, body?: Bytes): Promise<T> {
    const text = new TextDecoder().decode(await this.call(route, seconds, body));
    try {
      return JSON.parse(text);
    } catch {
      throw new HostError("unreachable");
    }
  }

  private async call(route: string, seconds: number, body?: Bytes): Promise<Bytes> {
    try {
      const response = await fetch(new URL(`api/${route}`, this.page), {
        method: body ? "POST" : "GET",
        headers: { Authorization: this.pass },
        body,
        redirect: "error",
        signal: AbortSignal.timeout(1000 * seconds),
      });
      if (!response.ok) throw refusalIn(await response.text());
      return new Uint8Array(await response.arrayBuffer());
    } catch (error) {
      throw error instanceof HostError ? error : new HostError("unreachable");
    }
  }
}
