import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { ROUTES, type Route } from '../../../common/api.ts';
import { serviceCommands } from '../../../common/contract.ts';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { runCommand } from '../../../common/run-command.ts';
import type { ApiContext } from '../context.ts';

const kindOf = (schema: z.ZodType): string =>
  schema.type === 'optional' ? kindOf((schema as z.ZodOptional<z.ZodType>).unwrap()) : schema.type;

const fieldsOf = ({ command }: Route): Record<string, z.ZodType> =>
  (serviceCommands[command].input as z.ZodObject).shape ?? {};

/** A query has only text. What does not convert is left for the schema to refuse by name. */
function fromQuery(value: unknown, schema: z.ZodType | undefined): unknown {
  const kind = schema && kindOf(schema);
  if (kind === 'array') return [value].flat().flatMap((part) => String(part).split(','));
  if (kind === 'number' && /^-?\d+$/.test(String(value))) return Number(value);
  return kind === 'boolean' && (value === 'true' || value === 'false') ? value === 'true' : value;
}

function inputOf(route: Route, { body = {}, query, params }: FastifyRequest): unknown {
  if (typeof body !== 'object' || body === null || Array.isArray(body)) {
    throw new SluiceError('invalid-input', msg`body: must be a JSON object.`);
  }
  const fields = fieldsOf(route);
  const asked = Object.entries(query as object).map(([name, value]) => [
    name,
    fromQuery(value, Object.hasOwn(fields, name) ? fields[name] : undefined),
  ]);
  const { id, ...others } = params as Record<string, string>;
  const subject = id === undefined ? others : 'ids' in fields ? { ids: [id] } : { id };
  return { ...(route.method === 'GET' ? Object.fromEntries(asked) : body), ...subject };
}

export function commandRoutes(app: FastifyInstance, { handlers }: ApiContext): void {
  for (const route of ROUTES) {
    app.route({
      method: route.method,
      url: route.path,
      async handler(request, reply) {
        const result = await runCommand(handlers, route.command, inputOf(route, request));
        const data = route.showsDownload ? await handlers.download(request.params as { id: string }) : result;
        return reply.status(route.status ?? 200).send({ ok: true, data: data ?? null });
      },
    });
  }
}
