import type { Bridge } from '../common/contract.ts';
import { start } from './app/start.tsx';

declare global {
  interface Window {
    sluice: Bridge;
  }
}

start(window.sluice);
