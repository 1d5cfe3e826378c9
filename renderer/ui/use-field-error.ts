import { useEffect, useRef, useState } from 'react';
import { showToast } from '../messages/toast-store.ts';

interface FieldError {
  error: string | null;
  setError(message: string | null): void;
  isShown(): boolean;
}

/** An error to show beside a field. One that arrives after its dialog has closed becomes a toast. */
export function useFieldError(): FieldError {
  const [error, setInline] = useState<string | null>(null);
  const shown = useRef(false);
  useEffect(() => {
    shown.current = true;
    return () => {
      shown.current = false;
    };
  }, []);
  function setError(message: string | null): void {
    if (shown.current) setInline(message);
    else if (message) showToast({ tone: 'danger', text: message });
  }
  return { error, setError, isShown: () => shown.current };
}
