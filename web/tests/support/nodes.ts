// A loopback job made by `dofsp init`, and real processes that serve it.
import assert from "node:assert/strict";
import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

/** Tests run in web/. */
export const ROOT = resolve("..");
export const PROGRAM = process.env.DOFSP_PROGRAM ?? join(ROOT, "build/dofsp");

// Below the range that outgoing connections use, and apart from the C++ tests' ports.
let nextPort = 10000 + (process.pid % 90) * 100;
export async function freePort(): Promise<number> {
  for (;;) {
    const server = createServer().listen(nextPort++, "127.0.0.1");
    try {
      await once(server, "listening");
    } catch {
      continue;
    }
    const { port } = server.address() as AddressInfo;
    await new Promise((closed) => server.close(closed));
    return port;
  }
}

export class Nodes {
  readonly folder = mkdtempSync(join(tmpdir(), "dofsp-"));
  log = "";
  url = "";
  private port = 0;
  private readonly running = new Map<string, ChildProcess>();

  /** Each node's set is the file NAME.csv. The page's host is bob. */
  static async make(files: Record<string, string>, init: string[], https = false) {
    const nodes = new Nodes();
    for (const [name, text] of Object.entries(files)) nodes.write(name, text);
    await nodes.takePort(https);
    await nodes.run("init", "job", "--catalog", "catalog.csv", "--url", nodes.url, ...init);
    return nodes.onFreePorts();
  }

  /** A copy of a job in tests/formats. */
  static async stored(name: string) {
    const nodes = new Nodes();
    cpSync(join(ROOT, "tests/formats", name), join(nodes.folder, "job"), { recursive: true });
    await nodes.takePort(false);
    return nodes.onFreePorts();
  }

  private async takePort(https: boolean) {
    this.port = await freePort();
    this.url = `http${https ? "s" : ""}://127.0.0.1:${this.port}/`;
  }

  private async onFreePorts() {
    const [first, ...rest] = this.read("job/job.toml").split(/127.0.0.1:\d+/);
    let job = first;
    for (const part of rest) job += `127.0.0.1:${await freePort()}${part}`;
    this.write("job/job.toml", job);
    return this;
  }

  write(name: string, text: string) {
    writeFileSync(join(this.folder, name), text);
  }

  read(name: string) {
    return readFileSync(join(this.folder, name), "utf8");
  }

  links() {
    return this.read("job/links.csv").match(/http\S+$/gm) ?? [];
  }

  link(name: string) {
    const link = this.links().find((each) => each.includes(`#${name}/`));
    assert(link, name);
    return link;
  }

  /** Standard output. Having nothing in common is no failure. */
  run(...words: string[]): Promise<string> {
    return new Promise((done, fail) => {
      execFile(PROGRAM, words, { cwd: this.folder, maxBuffer: 1 << 26 }, (error, out) =>
        error && error.code !== 1 ? fail(error) : done(out),
      );
    });
  }

  as(name: string, verb: string, ...more: string[]) {
    return this.run(verb, "--job", "job/job.toml", "--key", `job/keys/${name}.key`, ...more);
  }

  async lead(verb = "solve", ...more: string[]) {
    return JSON.parse(await this.as("alice", verb, "alice.csv", "--json", ...more));
  }

  async start(name: string, ...more: string[]) {
    const words = ["serve", "--job", "job/job.toml", "--key", `job/keys/${name}.key`, ...more];
    if (name === "bob") words.push("--web", `127.0.0.1:${this.port}`);
    if (name !== "hub") words.push(`${name}.csv`);
    const node = spawn(PROGRAM, words, { cwd: this.folder, stdio: ["ignore", "ignore", "pipe"] });
    this.running.set(name, node);
    await new Promise((ready, fail) => {
      node.stderr.on("data", (text) => {
        this.log += text;
        if (/^listening/m.test(text)) ready(0);
      });
      node.on("exit", () => fail(new Error(this.log)));
    });
  }

  /** With no time to tidy up. */
  async kill(name: string) {
    const node = this.running.get(name);
    this.running.delete(name);
    if (node?.kill("SIGKILL")) await once(node, "exit");
  }

  async close() {
    for (const name of [...this.running.keys()]) await this.kill(name);
    rmSync(this.folder, { recursive: true });
  }
}
