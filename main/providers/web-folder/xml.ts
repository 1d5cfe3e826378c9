import { Parser } from 'htmlparser2';

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  text: string;
  children: XmlElement[];
}

/** The root element, or undefined if the text breaks off before its end. No entity that the text defines is expanded. */
export function parseXml(text: string): XmlElement | undefined {
  const document: XmlElement = { name: '', attributes: {}, text: '', children: [] };
  const open = [document];
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        const element = { name: name.slice(name.indexOf(':') + 1), attributes, text: '', children: [] };
        open.at(-1)?.children.push(element);
        open.push(element);
      },
      ontext(data) {
        (open.at(-1) ?? document).text += data;
      },
      onclosetag: () => open.pop(),
    },
    { xmlMode: true },
  );
  parser.write(text);
  return open.length === 1 ? document.children[0] : undefined;
}

export const childrenNamed = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((child) => child.name === name) ?? [];

export const childText = (parent: XmlElement | undefined, name: string): string | undefined =>
  childrenNamed(parent, name)[0]?.text;
