import { SluiceError } from '../../../../common/errors.ts';
import { KiB } from '../../../../common/limits.ts';
import { msg } from '../../../../common/message.ts';
import type { Reply } from '../../../net/http/request.ts';
import { privateFile } from '../problems.ts';

const FAILED_QUERY = /^(\/\*O_o\*\/\s*)?(google\.visualization\.Query\.setResponse\()?\{[^{]*"status":"error"/;

/** A query of a sheet (`gviz/tq`) reports its failure in the body, with status 200. */
export async function checkQueryResult({ url, status, body }: Reply): Promise<void> {
  if (status !== 200 || !url.pathname.endsWith('/gviz/tq')) return;
  const head = (await body.peek(KiB)).toString();
  if (!FAILED_QUERY.test(head)) return;
  if (/"reason":"(access_denied|user_not_authenticated)"/.test(head)) throw privateFile();
  throw new SluiceError(
    'invalid-input',
    msg`Google Sheets could not run the link's query. Check its tq, sheet and range.`,
  );
}
