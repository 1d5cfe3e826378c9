import { useEffect, useState } from 'react';
import type { LinkPreview } from '../../common/downloads.ts';
import type { Outcome } from '../../common/errors.ts';
import { useClient } from '../bridge/client.ts';

const TYPING_PAUSE_MS = 200;

/** What the link reader makes of a text that is being typed. Null while there is nothing to read. */
export function useReading(text: string): Outcome<LinkPreview> | null {
  const client = useClient();
  const [reading, setReading] = useState<Outcome<LinkPreview> | null>(null);
  useEffect(() => {
    if (text.trim() === '') return setReading(null);
    let current = true;
    const timer = setTimeout(async () => {
      const outcome = await client.call('readLinks', { text });
      if (current) setReading(outcome);
    }, TYPING_PAUSE_MS);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [client, text]);
  return reading;
}
