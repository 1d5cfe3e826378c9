import type { Registration } from '../provider.ts';
import { parseHubLink } from './links.ts';

export const huggingFace: Registration = {
  recognises: (link) => parseHubLink(link)?.isFile === true,
  recognisesFolder: (link) => parseHubLink(link)?.isFile === false,
  load: async ({ network }) => (await import('./provider.ts')).hubProvider(network),
};
