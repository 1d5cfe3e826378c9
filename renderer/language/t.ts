import { createElement, Fragment, isValidElement, type ReactElement, type ReactNode } from 'react';
import { fill, findSentence, t } from '../../common/language/translate.ts';
import { type MessageValue, msg } from '../../common/message.ts';

export { isolate } from '../../common/language/bidi.ts';
export * from '../../common/language/figures.ts';
export { t, tAs, translate } from '../../common/language/translate.ts';
export { byteSize, count, duration } from '../../common/message.ts';

/** rich`Press ${<kbd>Enter</kbd>} to start.` */
export function rich(parts: TemplateStringsArray, ...given: (MessageValue | ReactElement)[]): ReactNode {
  const { key = '', values = [] } = msg(parts, ...given.map((value) => (isValidElement(value) ? '' : value)));
  const { pattern, fillers } = findSentence(key, values) ?? {
    pattern: key,
    fillers: values.map((value) => t`${value}`),
  };
  const shown = given.map((value, index) => (isValidElement(value) ? value : fillers[index]));
  return createElement(Fragment, null, ...fill(pattern, shown));
}
