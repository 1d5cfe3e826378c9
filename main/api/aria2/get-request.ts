import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';

/** Only a name, because the reply is run as a script. */
const CALLBACK = /^[\w$.]{1,128}$/;

/** aria2's form of a call by GET: `method`, `id` and `params` in Base64. With `params` alone, those are a batch. */
export function readGetRequest(url: string): { message: string; callback?: string } {
  const query = new URLSearchParams(url.split('?').slice(1).join('?'));
  const [method, id, callback] = ['method', 'id', 'jsoncallback'].map((name) => query.get(name) ?? undefined);
  if (callback !== undefined && !CALLBACK.test(callback))
    throw new SluiceError('invalid-input', msg`jsoncallback: must be the name of a function.`);
  // A plus sign that the client did not escape has been read as a space.
  const params = Buffer.from((query.get('params') ?? '').replaceAll(' ', '+'), 'base64').toString();
  if (method === undefined && id === undefined) return { message: params, callback };
  const head = `"method":${JSON.stringify(method ?? null)},"id":${JSON.stringify(id ?? null)}`;
  return { message: `{"params":${params || '[]'},${head}}`, callback };
}
