import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { encode } from "uqr";

function Code({ text }: { text: string }): JSX.Element {
  const { size, path } = useMemo(() => {
    const code = encode(text, { border: 3 });
    const squares = code.data.flatMap((row, y) =>
      row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : "")),
    );
    return { size: code.size, path: squares.join("") };
  }, [text]);
  return (
    <svg
      class="code"
      viewBox={`0 0 ${size} ${size}`}
      role="img"
      aria-label="Your private link, to scan"
    >
      <path d={path} />
    </svg>
  );
}

/** `link` has this browser's secret, so it is on the screen only when asked for. */
export function Move({ link }: { link: string }): JSX.Element {
  const [open, setOpen] = useState(false);
  const [copied, setCopied] = useState("");
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(link).then(
      () => setCopied("Copied."),
      () => setCopied("The browser refused. Select the link, and copy it yourself."),
    );
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Use another device, or save your private link</summary>
      {open && (
        <div class="move">
          <Code text={link} />
          <div>
            <p>
              Scan this, or open the private link there. Save it too, in case this browser forgets
              you. Whoever has it can see and change your answer, so share it with nobody.
            </p>
            <input
              aria-label="Your private link"
              readOnly
              value={link}
              onFocus={(event) => event.currentTarget.select()}
            />
            <button type="button" onClick={copy}>
              Copy the link
            </button>{" "}
            <span role="status">{copied}</span>
          </div>
        </div>
      )}
    </details>
  );
}
