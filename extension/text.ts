import type { Message } from '../common/message.ts';

/** Everything that the user reads goes through here, so that it can be translated in one place. */
export const text = ({ message }: Message): string => message;
