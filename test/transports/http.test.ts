import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { contentOf } from '../support/content.ts';
import { startNginx } from '../support/programs/nginx.ts';
import { conformance } from './conformance.ts';

conformance(async (rig, { needsLogin, maxSessions }) => {
  const passwords = join(rig.root, 'passwords');
  writeFileSync(passwords, 'ann:{PLAIN}s3cret\n');
  const login = needsLogin ? `auth_basic files; auth_basic_user_file ${passwords};` : '';
  // Without a rate, nginx hands a whole file to the kernel and stops counting its connection.
  const limit = maxSessions ? `limit_conn clients ${maxSessions}; limit_rate 1m;` : '';
  const nginx = await startNginx(rig, contentOf(''), login + limit);
  return { root: nginx.site, url: (path) => nginx.url(`/${path}`).replace('//', needsLogin ? '//ann:s3cret@' : '//') };
});
