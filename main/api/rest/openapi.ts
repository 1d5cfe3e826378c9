import { z } from 'zod';
import { foldersInput, loginInput, ROUTES, type Route, streamInput } from '../../../common/api.ts';
import { API_ROOT } from '../../../common/api-paths.ts';
import { serviceCommands } from '../../../common/contract.ts';
import { VERSION } from '../../../common/version.ts';
import { LOGIN_COOKIE } from './login.ts';

interface Operation extends Pick<Route, 'method' | 'path' | 'summary' | 'status'> {
  input?: z.ZodType;
  /** Of a reply that is not the envelope. */
  mediaType?: string;
  isOpen?: boolean;
}

const flag = z.boolean().optional();
const OTHER_OPERATIONS: Operation[] = [
  {
    method: 'GET',
    path: '/events',
    summary: 'Follow a snapshot and its changes',
    input: z.object({ snapshot: flag }),
    mediaType: 'text/event-stream',
  },
  {
    method: 'GET',
    path: '/downloads/:id/file',
    summary: 'Fetch a finished file, with Range',
    input: z.object({ inline: flag }),
    mediaType: 'application/octet-stream',
  },
  {
    method: 'GET',
    path: '/downloads/:id/stream',
    summary: 'Read a file while it arrives, with Range',
    input: streamInput,
    mediaType: 'application/octet-stream',
  },
  { method: 'GET', path: '/folders', summary: 'List one level of the allowed folders', input: foldersInput },
  { method: 'GET', path: '/openapi.json', summary: 'This document', mediaType: 'application/json' },
  { method: 'POST', path: '/login', summary: 'Trade the token for a cookie', input: loginInput, isOpen: true },
  { method: 'POST', path: '/logout', summary: 'End the login', isOpen: true },
];

const envelope = (schema: z.ZodType): object => ({ 'application/json': { schema: z.toJSONSchema(schema) } });
const RESPONSES = {
  Success: { description: 'The result', content: envelope(z.object({ ok: z.literal(true), data: z.unknown() })) },
  Failure: {
    description: 'An error with a stable code',
    content: envelope(z.object({ ok: z.literal(false), error: z.object({ code: z.string(), message: z.string() }) })),
  },
};

function describe({ method, path, summary, status, input, mediaType, isOpen }: Operation): object {
  const { $schema, ...schema } = z.toJSONSchema(input ?? z.object({}), { io: 'input' });
  const inPath = [...path.matchAll(/:(\w+)/g)].map(([, name = '']) => name);
  const isInPath = (name: string): boolean => inPath.includes(name) || (name === 'ids' && inPath.includes('id'));
  const fields = Object.entries(schema.properties ?? {}).filter(([name]) => !isInPath(name));
  const body = schema.properties
    ? {
        ...schema,
        properties: Object.fromEntries(fields),
        required: schema.required?.filter((name) => !isInPath(name)),
      }
    : schema;
  const hasBody = method !== 'GET' && (fields.length > 0 || !schema.properties);
  return {
    summary,
    parameters: [
      ...inPath.map((name) => ({ name, in: 'path', required: true, schema: { type: 'string' } })),
      ...(method === 'GET' ? fields.map(([name, field]) => ({ name, in: 'query', schema: field })) : []),
    ],
    requestBody: hasBody ? { content: { 'application/json': { schema: body } } } : undefined,
    responses: {
      [status ?? 200]: mediaType
        ? { description: summary, content: { [mediaType]: {} } }
        : { $ref: '#/components/responses/Success' },
      default: { $ref: '#/components/responses/Failure' },
    },
    security: isOpen ? [] : undefined,
  };
}

/** Generated from the contract's schemas, so it cannot drift from what is checked. */
export function openApiDocument(): object {
  const operations = [
    ...ROUTES.map((route) => ({ ...route, input: serviceCommands[route.command].input })),
    ...OTHER_OPERATIONS,
  ];
  const paths: Record<string, Record<string, object>> = {
    '/healthcheck': { get: describe({ method: 'GET', path: '', summary: 'Whether the server is up', isOpen: true }) },
  };
  for (const operation of operations) {
    const path = API_ROOT + operation.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [operation.method.toLowerCase()]: describe(operation) };
  }
  const securitySchemes = {
    token: { type: 'http', scheme: 'bearer' },
    login: { type: 'apiKey', in: 'cookie', name: LOGIN_COOKIE },
  };
  return {
    openapi: '3.1.0',
    info: { title: 'Sluice', version: VERSION },
    security: [{ token: [] }, { login: [] }],
    components: { securitySchemes, responses: RESPONSES },
    paths,
  };
}
