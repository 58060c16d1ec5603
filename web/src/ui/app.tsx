import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Session, View } from "../client/session";
import { About } from "./about";
import { Editor } from "./editor/editor";
import { Notice, Stop } from "./notice";
import { ResultCard } from "./result";
import { Standing, Surprises } from "./standing";
import { isFinal, troubleOf } from "./troubles";
import { nounOf, questionWords } from "./words";

const REFRESH_MILLISECONDS = 4000;

function useView(session: Session): View {
  const [view, setView] = useState(session.view);
  useLayoutEffect(() => {
    session.onChange = () => setView(session.view);
    let looking = false;
    const look = async (): Promise<void> => {
      if (looking || document.hidden || isFinal(session.view.trouble)) return;
      looking = true;
      await session.refresh();
      looking = false;
    };
    const timer = setInterval(look, REFRESH_MILLISECONDS);
    document.addEventListener("visibilitychange", look);
    return () => {
      clearInterval(timer);
      document.removeEventListener("visibilitychange", look);
    };
  }, [session]);
  return view;
}

export function App({
  session,
  privateLink,
}: {
  session: Session;
  privateLink: string;
}): JSX.Element {
  const view = useView(session);
  const { poll, status, trouble } = view;
  const title = poll.title || `Which ${nounOf(poll)}s suit you?`;
  const news = useRef<HTMLDivElement>(null);
  useEffect(() => {
    document.title = title;
  }, [title]);
  // A result that arrives must not go unseen, unless that would disturb an edit.
  useEffect(() => {
    if (status.result && !session.view.unsent) scrollTo({ top: 0 });
  }, [status.result, session]);
  if (isFinal(trouble)) return <Stop trouble={troubleOf(trouble)} />;

  const send = async (): Promise<void> => {
    await session.send();
    if (session.view.refusal) return;
    news.current?.focus({ preventScroll: true });
    scrollTo({ top: 0 });
  };
  return (
    <main class="poll">
      <header>
        <p class="eyebrow">
          A private poll · You answer as{" "}
          <bdi>{poll.members.find((member) => member.name === session.link.name)?.shown}</bdi>
        </p>
        <h1 dir="auto">{title}</h1>
        <p class="question">{questionWords(poll)}</p>
      </header>
      <div class="news" ref={news} tabIndex={-1}>
        {trouble && (
          <Notice tone="warn" title={troubleOf(trouble).title}>
            <p>{troubleOf(trouble).advice} Your marks are kept.</p>
          </Notice>
        )}
        {!session.store.works && (
          <Notice tone="warn" title="This browser keeps nothing for the page">
            <p>
              Marks that are not sent go when it closes. Bookmark this page to come back, and share
              it with nobody.
            </p>
          </Notice>
        )}
        <ResultCard view={view} />
        <Surprises view={view} />
        <Standing view={view} privateLink={privateLink} />
      </div>
      <About poll={poll} status={status} />
      <Editor
        key={poll.version}
        view={view}
        name={session.link.name}
        onMarks={(marks) => session.mark(marks)}
        onSend={send}
      />
      <footer>
        Made with dofsp · <a href="licences.txt">Licences</a>
      </footer>
    </main>
  );
}
