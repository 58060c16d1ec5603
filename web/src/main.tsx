import { type JSX, render } from "preact";
import { Session } from "./client/session";
import { formatLink, parseLink } from "./protocol/link";
import { App } from "./ui/app";
import { Stop } from "./ui/notice";
import { isFinal, TROUBLES, troubleOf } from "./ui/troubles";

function show(page: JSX.Element): void {
  render(page, document.getElementById("app") ?? document.body);
}

async function start(): Promise<void> {
  const link = parseLink(location.hash);
  if (!isSecureContext) return show(<Stop trouble={TROUBLES.insecure} />);
  if (!link) return show(<Stop trouble={TROUBLES[location.hash ? "cut-link" : "no-link"]} />);
  show(
    <main class="stop" aria-busy="true">
      <h1 class="small">Opening the poll…</h1>
    </main>,
  );
  const page = location.origin + location.pathname;
  try {
    const session = await Session.open(page, link);
    // People share what is in the address bar, so the secret stays there only if it has no other home.
    const shown = session.store.works ? { ...link, device: undefined } : session.link;
    history.replaceState(null, "", formatLink(shown));
    show(<App session={session} privateLink={page + formatLink(session.link)} />);
  } catch (error) {
    show(<Stop trouble={troubleOf(error)} retry={isFinal(error) ? undefined : start} />);
  }
}

addEventListener("hashchange", () => location.reload());
void start();
