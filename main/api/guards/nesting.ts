import { SluiceError } from '../../../common/errors.ts';
import { MAX_JSON_DEPTH } from '../../../common/limits.ts';
import { count, msg } from '../../../common/message.ts';

/** `JSON.parse` takes any depth, but whatever walks its result, even `JSON.stringify`, overflows the stack. */
export function refuseDeepNesting(json: string): void {
  let depth = 0;
  let isInString = false;
  for (let at = 0; at < json.length; at++) {
    const character = json[at];
    if (character === '"') isInString = !isInString;
    else if (isInString) at += character === '\\' ? 1 : 0;
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > MAX_JSON_DEPTH)
      throw new SluiceError('limit-exceeded', msg`JSON may be nested at most ${count(MAX_JSON_DEPTH, 'level')} deep.`);
  }
}
