// Starts the joining thread when Sluice runs from its source, as in tests. The bundles build thread.ts under this name.
import { register } from 'tsx/esm/api';

register();
await import('./thread.ts');
