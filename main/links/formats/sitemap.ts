import type { Collector } from '../collector.ts';
import { visitXml } from './xml.ts';

/** Every `loc` of a sitemap or a sitemap index, those of its pictures too. */
export function readSitemap(source: string, found: Collector): void {
  visitXml(source, 'sitemap', ({ name, text, line }) => {
    if (name === 'loc') found.add({ line, url: text.trim() });
  });
}
