// What the browser extension and the app agree on. The extension bundles this file, so it imports types only.
import type { BrowserContext, CommandInput, CommandResult } from './contract.ts';
import type { Outcome } from './errors.ts';
import type { Settings } from './settings.ts';

/** For `runtime.connectNative`. */
export const NATIVE_HOST_NAME = 'app.sluice.desktop';
export const FIREFOX_EXTENSION_ID = 'extension@sluice.invalid';
/** The manifest's `key`, a public key. Without one, Chromium would derive the ID from the extension's folder. */
export const CHROMIUM_EXTENSION_KEY =
  'MIIBIjANBgkqhkiG9w0BAQEFAAOCAQ8AMIIBCgKCAQEAqbNxNhR+Q00cwy2ahfMfaFCIU08SCrPW97OUD3Gsp2hYi9RWHsxfzsPESyN2AAKTrs8SlEt48ViL/Q3j5uvPpPNyJIzZD57LsvH4Bw/jU1JiRYADKOcmONDDxl6jd5/rlx0HLcDb3eIQ5Hbt65cXxDSI4qoPubQJPKauIGDxVx8oRBRuBZf3gbPSo7lGVfqfCD1w+HSQ5i5xBfvFRb/PYZ3nnN2VrBPx3Lm1IsE7H3YUgAPb4onW9jruQPGmG0aX42DTvg5wmNc0g+65F/WUO6mF0+hDPmxaLVX8ArUOR20MQ6/CJNPJCyD5uW5DuPGTep3unpQKOEMGren/xq9r2wIDAQAB';
export const CHROMIUM_EXTENSION_ID = 'amjdejeejpodcdjpelhinbkddjhjohlf';

/** Of a request's JSON. A larger one is refused. */
export const MAX_REQUEST_BYTES = 8 * 1024 * 1024;
/** Browsers close the port on a larger reply, so an error is sent in its place. Give `list` a `limit`. */
export const MAX_REPLY_BYTES = 1024 * 1024;
export const MAX_OFFERED_LINKS = 10_000;

/** The service's commands that the extension may send. */
export const RELAYED_COMMANDS = [
  'capture',
  'addFromBrowser',
  'streamChoices',
  'list',
  'pause',
  'resume',
  'cancel',
  'download',
  'remove',
] as const;

export type RelayedCommandName = (typeof RELAYED_COMMANDS)[number];

export type Greeting = { isRunning: true; version: string; theme: Settings['theme'] } | { isRunning: false };

/** Commands that only this channel has. */
interface ChannelCommands {
  /** `browser` is a name to show, such as "Firefox". With `starts: false`, an app that is not running stays so. */
  hello: { input: { browser: string; starts: boolean }; result: Greeting };
  /** Opens the add dialog, where the user picks among the links. `name` is only shown, as a link's text is. */
  offerLinks: {
    input: { links: (string | { url: string; name?: string })[]; browser?: BrowserContext };
    result: undefined;
  };
  showWindow: { input: Record<string, never>; result: undefined };
}

type ExtensionCommands = ChannelCommands & {
  [Name in RelayedCommandName]: { input: CommandInput<Name>; result: CommandResult<Name> };
};

export type ExtensionCommandName = keyof ExtensionCommands;
export type ExtensionInput<Name extends ExtensionCommandName> = ExtensionCommands[Name]['input'];
export type ExtensionResult<Name extends ExtensionCommandName> = ExtensionCommands[Name]['result'];

/** Every command starts the app if need be, except `list` and a `hello` that says not to. */
export interface ExtensionRequest<Name extends ExtensionCommandName = ExtensionCommandName> {
  id: number;
  command: Name;
  input: ExtensionInput<Name>;
}

/** Replies come in any order. When the app cannot be reached, the error's code is `network`. */
export interface ExtensionReply<Name extends ExtensionCommandName = ExtensionCommandName> {
  /** Null when the request was too malformed to have one. */
  id: number | null;
  outcome: Outcome<ExtensionResult<Name>>;
}
