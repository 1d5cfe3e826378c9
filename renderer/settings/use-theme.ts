import { useLayoutEffect } from 'react';
import { useService } from '../state/service-store.ts';

/** A browser's `prefers-color-scheme` knows nothing of the setting; the colour tokens follow `color-scheme`. */
export function useTheme(): void {
  const theme = useService((state) => state.settings?.theme ?? 'system');
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = theme === 'system' ? '' : theme;
  }, [theme]);
}
