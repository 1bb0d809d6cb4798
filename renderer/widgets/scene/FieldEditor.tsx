import { type ReactElement, useState } from 'react';
import { messageOf } from '../../../core/errors';
import { translateField } from '../../../core/world/field';

/** Leaving the text, or Ctrl+Enter, takes it. While it has an error, the last good version keeps rendering. */
export function FieldEditor({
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

  function commit(): void {
    try {
      translateField(draft, name);
      setError(undefined);
      if (draft !== glsl) onChange(draft);
    } catch (fault) {
      setError(messageOf(fault));
    }
  }

  return (
    <>
      <textarea
        className="code-field"
        aria-label="Distance function"
        title="Ctrl+Enter applies it"
        aria-invalid={error !== undefined}
        spellCheck={false}
        rows={7}
        value={draft}
        onChange={({ target }) => setDraft(target.value)}
        onBlur={commit}
        onKeyDown={({ key, ctrlKey, metaKey }) => key === 'Enter' && (ctrlKey || metaKey) && commit()}
      />
      {error && (
        <p className="field-error" role="alert">
          {error}
        </p>
      )}
    </>
  );
}
