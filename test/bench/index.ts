// npm run bench -- [SUITE...] [--only real,capped] [--tools sluice] [--runs 3] [--size 1] [--rate 1] [--rtt 50] [--cap 90]
import { parseArgs } from 'node:util';
import { measureApiClients } from './api-clients.ts';
import { measureInApp } from './in-app.ts';
import { comparePeers } from './peers.ts';
import { measureResources } from './resources.ts';
import { measureSeeks } from './seek.ts';
import { measureTray } from './tray.ts';
import { measureWindow } from './window.ts';

const suites = {
  peers: comparePeers,
  resources: measureResources,
  app: measureInApp,
  api: measureApiClients,
  window: measureWindow,
  tray: measureTray,
  seek: measureSeeks,
};

const text = { type: 'string' } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: text, tools: text, runs: text, size: text, rate: text, rtt: text, cap: text },
});
const options = {
  only: values.only?.split(','),
  tools: values.tools?.split(','),
  runs: Number(values.runs ?? 3),
  size: Number(values.size ?? 1),
  rate: Number(values.rate ?? 1),
  roundTripMs: values.rtt === undefined ? undefined : Number(values.rtt),
  capSeconds: Number(values.cap ?? 90),
};

for (const name of positionals.length > 0 ? positionals : Object.keys(suites)) {
  if (!suites[name]) throw new Error(`No suite "${name}". There are: ${Object.keys(suites).join(', ')}.`);
  await suites[name](options);
}
