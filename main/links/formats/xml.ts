import { SluiceError } from '../../../common/errors.ts';
import { count, type Message, msg } from '../../../common/message.ts';
import { type Tag, visitTags } from './markup.ts';

const MAX_DEPTH = 256;

/**
 * As `visitTags`, with the elements around each tag, outermost first. Every element gets its closing tag,
 * as feeds hold stray HTML such as `<br>`, but a document that stops short is refused.
 */
export function visitXml(source: string, format: string | Message, visit: (tag: Tag, parents: Tag[]) => void): void {
  const open: Tag[] = [];
  let isWhole = false;
  const closeFrom = (depth: number): void => {
    while (open.length > depth) {
      const element = open.pop() as Tag;
      visit({ ...element, name: `/${element.name}` }, open);
    }
    isWhole = depth === 0;
  };
  visitTags(source, true, (tag) => {
    if (tag.name.startsWith('/')) {
      const name = tag.name.slice(1);
      const depth = open.findLastIndex((element) => element.name === name);
      if (depth >= 0) closeFrom(depth);
    } else if (tag.name) {
      visit(tag, open);
      isWhole = false;
      if (open.push(tag) > MAX_DEPTH)
        throw new SluiceError('limit-exceeded', msg`The XML is nested more than ${count(MAX_DEPTH)} deep.`);
      if (tag.isEmpty) closeFrom(open.length - 1);
    }
  });
  if (isWhole) return;
  throw new SluiceError(
    'invalid-input',
    msg`This ${format} file is cut short or damaged: the XML element on line ${open.at(-1)?.line ?? 1} is never closed.`,
  );
}
