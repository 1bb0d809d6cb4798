import { useContext, useEffect, useState } from 'react';
import { messageOf } from '../../core/errors';
import { Latest } from '../latest';
import { WidgetContext } from './widget-context';

/** The result of the newest `work`, run while the widget is visible. One runs at a time; stale ones are skipped. */
export function useLatest<T>(work: (signal: AbortSignal) => Promise<T>): { value?: T; error?: string } {
  const { visible } = useContext(WidgetContext);
  const [outcome, setOutcome] = useState<{ value?: T; error?: string }>({});
  const [latest] = useState(() => new Latest({ oneAtATime: true }));
  useEffect(() => {
    if (visible)
      void latest.run(async (signal) => {
        try {
          setOutcome({ value: await work(signal) });
        } catch (error) {
          if (!signal.aborted) setOutcome({ error: messageOf(error) });
        }
      });
    return () => latest.cancel();
  }, [latest, visible, work]);
  return outcome;
}
