import type { ReactNode } from 'react';
import { MiB } from '../../common/limits.ts';
import { type Message, msg } from '../../common/message.ts';
import { changeOptions, type Options, readOptions } from '../stored-options.ts';
import { text } from '../text.ts';
import { ErrorText, Switch } from '../ui/controls.tsx';
import { useAttempt, useStored } from '../ui/hooks.ts';
import { Field, TextOption } from './Field.tsx';
import { parseMebibytes, parseSites, parseTypes } from './parse.ts';
import { ServerForm } from './ServerForm.tsx';

const KEY_NAMES: Record<Options['bypassKey'], Message> = {
  alt: msg`Alt`,
  shift: msg`Shift`,
  ctrl: msg`Ctrl or ⌘`,
  none: msg`None`,
};

export function OptionsPage(): ReactNode {
  const options = useStored(readOptions);
  const [problem, attempt] = useAttempt();
  const change = (part: Partial<Options>): Promise<void> => attempt(() => changeOptions(part));
  if (!options) return null;
  return (
    <main className="options">
      <header className="line">
        <img src="icons/128.png" width={32} height={32} alt="" />
        <h1>{text(msg`Sluice options`)}</h1>
      </header>
      <ErrorText problem={problem} />
      <section>
        <h2>{text(msg`Downloads`)}</h2>
        <Field
          id="is-on"
          isInline
          label={msg`Send downloads to Sluice`}
          note={msg`The menus and videos work either way.`}
        >
          <Switch id="is-on" isOn={options.isOn} onChange={(isOn) => change({ isOn })} />
        </Field>
        <Field
          id="asks-first"
          isInline
          label={msg`Ask first`}
          note={msg`The browser keeps downloading until you answer.`}
        >
          <Switch id="asks-first" isOn={options.asksFirst} onChange={(asksFirst) => change({ asksFirst })} />
        </Field>
        <TextOption
          id="size"
          isInline
          label={msg`Smallest file, in MiB`}
          note={msg`Files of unknown size go to Sluice too.`}
          value={String(Number((options.minimumBytes / MiB).toFixed(3)))}
          parse={(typed) => ({ minimumBytes: parseMebibytes(typed) })}
        />
        <TextOption
          id="only-types"
          label={msg`File types to send`}
          placeholder={msg`All types`}
          value={options.onlyTypes.join(', ')}
          parse={(typed) => ({ onlyTypes: parseTypes(typed) })}
        />
      </section>
      <section>
        <h2>{text(msg`Left to the browser`)}</h2>
        <TextOption
          id="skipped-types"
          label={msg`File types`}
          placeholder={msg`For example: pdf, torrent`}
          value={options.skippedTypes.join(', ')}
          parse={(typed) => ({ skippedTypes: parseTypes(typed) })}
        />
        <TextOption
          id="skipped-sites"
          label={msg`Sites, with their subdomains`}
          placeholder={msg`For example: example.com, example.org`}
          value={options.skippedSites.join(', ')}
          parse={(typed) => ({ skippedSites: parseSites(typed) })}
        />
        <Field
          id="bypass-key"
          isInline
          label={msg`Key to hold`}
          note={msg`Hold it as you click, and the browser keeps that download.`}
        >
          <select
            id="bypass-key"
            className="input"
            value={options.bypassKey}
            onChange={({ target }) => change({ bypassKey: target.value as Options['bypassKey'] })}
          >
            {Object.entries(KEY_NAMES).map(([key, name]) => (
              <option key={key} value={key}>
                {text(name)}
              </option>
            ))}
          </select>
        </Field>
      </section>
      <ServerForm server={options.server} />
    </main>
  );
}
