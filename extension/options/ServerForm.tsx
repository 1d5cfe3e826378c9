import { type ReactNode, useState } from 'react';
import { type Message, msg } from '../../common/message.ts';
import { ask } from '../page-commands.ts';
import { changeOptions, type Server } from '../stored-options.ts';
import { text } from '../text.ts';
import { Button, ErrorText } from '../ui/controls.tsx';
import { type Connection, useAttempt, useConnection } from '../ui/hooks.ts';
import { Field } from './Field.tsx';
import { parseServer } from './parse.ts';

function stateOf(connection: Connection | undefined, server: Server | null): Message {
  if (!connection) return msg`Looking for Sluice…`;
  if (connection.state === 'unreachable') return connection.problem;
  return server ? msg`Downloads go to ${server.address}.` : msg`Downloads go to Sluice on this computer.`;
}

export function ServerForm({ server }: { server: Server | null }): ReactNode {
  const connection = useConnection();
  const [address, setAddress] = useState(server?.address ?? '');
  const [token, setToken] = useState(server?.token ?? '');
  const [problem, attempt] = useAttempt();

  async function connect(): Promise<void> {
    const typed = parseServer(address, token);
    await ask('checkServer', typed);
    await changeOptions({ server: typed });
  }
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        void attempt(connect);
      }}
    >
      <h2>{text(msg`Where downloads go`)}</h2>
      <div>
        <p role="status">{text(stateOf(connection, server))}</p>
        <p className="muted">
          {text(
            msg`To use Sluice on a NAS or another computer, give its address and token. It gets the cookies for each download, so use https outside a network that you trust.`,
          )}
        </p>
      </div>
      <div className="field-pair">
        <Field id="address" label={msg`Address`}>
          <input
            id="address"
            className="input"
            placeholder="http://nas.local:6800"
            spellCheck={false}
            value={address}
            onChange={({ target }) => setAddress(target.value)}
          />
        </Field>
        <Field id="token" label={msg`Token`}>
          <input
            id="token"
            className="input"
            type="password"
            autoComplete="off"
            value={token}
            onChange={({ target }) => setToken(target.value)}
          />
        </Field>
      </div>
      <ErrorText problem={problem} />
      <div className="line">
        <Button label={msg`Use this server`} type="submit" />
        {server && (
          <Button label={msg`Use this computer`} onClick={() => attempt(() => changeOptions({ server: null }))} />
        )}
      </div>
    </form>
  );
}
