import { useEffect, useState, type ReactNode } from 'react';
import { Editor } from './ipc.js';

/** Answers main's `Editor.mayClose`, asking the user first if there is something to lose. */
export function CloseQuestion({ isDirty }: { isDirty: boolean }): ReactNode {
  const [question, setQuestion] = useState<{ resolve(mayClose: boolean): void }>();
  useEffect(() => {
    const mayClose = (): boolean | Promise<boolean> =>
      !isDirty || new Promise((resolve) => setQuestion({ resolve }));
    return Editor.setImplementation({ mayClose }).dispose;
  }, [isDirty]);
  // A question that is dropped, or replaced by a newer one, counts as a no.
  useEffect(() => () => question?.resolve(false), [question]);
  if (!question) return null;

  return (
    <div className="backdrop">
      <div role="dialog" aria-label="Unsaved changes">
        <p>This window has unsaved changes.</p>
        <div className="actions">
          <button onClick={() => question.resolve(true)}>Discard and close</button>
          <button className="primary" autoFocus onClick={() => setQuestion(undefined)}>
            Keep editing
          </button>
        </div>
      </div>
    </div>
  );
}
