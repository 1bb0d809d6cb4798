import { useContext, useEffect, useRef, useState } from 'react';
import { messageOf } from '../../core/errors';
import { WidgetContext } from './widget-context';

/** The result of the newest `work` while the widget shows. One runs at a time, and those in between are skipped. */
export function useLatest<T>(work: () => Promise<T>): { value?: T; error?: string } {
  const { visible } = useContext(WidgetContext);
  const [outcome, setOutcome] = useState<{ value?: T; error?: string }>({});
  const queue = useRef(Promise.resolve());
  useEffect(() => {
    let isWanted = visible;
    queue.current = queue.current
      .then(async () => (isWanted ? setOutcome({ value: await work() }) : undefined))
      .catch((error: unknown) => setOutcome({ error: messageOf(error) }));
    return () => {
      isWanted = false;
    };
  }, [visible, work]);
  return outcome;
}
