// zod's complaints as messages. The API gives zod's own words, and the catalogues have plainer ones.
import type { z } from 'zod';
import { count, type Message, msg, withEnglish } from './message.ts';

export const NO_CONTROL_CHARACTERS = 'must not contain control characters';
export const NO_NUL = 'must not contain a NUL character';
export const TIME_OF_DAY = 'must be a time such as 23:30';

/** What the window calls the fields that are typed into. */
const LABELS = new Map<PropertyKey, Message>([
  ['checksum', msg`Checksum`],
  ['dir', msg`Save to`],
  ['downloadDir', msg`Download folder`],
  ['extraCaFile', msg`Extra certificate authorities`],
  ['links', msg`Links`],
  ['mirrors', msg`Mirrors`],
  ['name', msg`File name`],
  ['passphrase', msg`Passphrase`],
  ['password', msg`Password`],
  ['proxyUrl', msg`Proxy address`],
  ['site', msg`Site`],
  ['user', msg`User name`],
]);

function reasonFor(issue: z.core.$ZodIssue): Message {
  if (issue.code === 'too_big') {
    const most = Number(issue.maximum);
    if (issue.origin === 'string') return msg`Use at most ${count(most, 'character')}.`;
    return issue.origin === 'array' ? msg`Give at most ${count(most, 'item')}.` : msg`The number is too large.`;
  }
  if (issue.code === 'too_small')
    return issue.origin === 'number' ? msg`The number is too small.` : msg`This must not be empty.`;
  if (issue.message === NO_CONTROL_CHARACTERS || issue.message === NO_NUL)
    return msg`Remove the control characters, such as tabs and line breaks.`;
  return issue.message === TIME_OF_DAY ? msg`Enter a time such as 23:30.` : msg`This value is not valid.`;
}

export function inputProblem(issue: z.core.$ZodIssue): Message {
  const label = LABELS.get(issue.path.findLast((step) => typeof step === 'string') ?? '');
  const reason = reasonFor(issue);
  return withEnglish(`${issue.path.join('.') || 'input'}: ${issue.message}`, label ? msg`${label}: ${reason}` : reason);
}
