import { type ReactElement, useEffect, useEffectEvent, useState } from 'react';
import { messageOf } from '../../../core/errors';
import { translateSdf } from '../../../core/scene/sdf';

/** Every change compiles the whole scene again, so typing must rest this long. */
const DEBOUNCE_MS = 800;

/** Edits an SDF's GLSL. A pause, a blur or a Ctrl key applies it; after an error, the last good version renders. */
export function SdfEditor({
  name,
  glsl,
  onChange,
}: {
  name: string;
  glsl: string;
  onChange: (glsl: string) => void;
}): ReactElement {
  const [draft, setDraft] = useState(glsl);
  const [error, setError] = useState<string>();
  // The draft is replaced when the GLSL changes from outside, as on undo.
  const [known, setKnown] = useState(glsl);
  if (known !== glsl) {
    setKnown(glsl);
    setDraft(glsl);
  }

  function commit(): void {
    try {
      translateSdf(draft, name);
      setError(undefined);
      if (draft !== glsl) onChange(draft);
    } catch (fault) {
      setError(messageOf(fault));
    }
  }

  const commitLatest = useEffectEvent(commit);
  useEffect(() => {
    const timer = setTimeout(commitLatest, DEBOUNCE_MS);
    return () => clearTimeout(timer);
  }, [draft]);

  return (
    <>
      <textarea
        className="code-field"
        aria-label="Distance function"
        data-help="Ctrl+Enter applies it"
        aria-invalid={error !== undefined}
        spellCheck={false}
        rows={7}
        value={draft}
        onChange={({ target }) => setDraft(target.value)}
        onBlur={commit}
        onKeyDown={({ ctrlKey, metaKey }) => (ctrlKey || metaKey) && commit()}
      />
      {error && (
        <p className="field-error" role="alert">
          {error}
        </p>
      )}
    </>
  );
}
