import { z } from 'zod';
import { type ServiceCommandName, serviceCommands } from './contract.ts';
import { pathSchema } from './settings.ts';

export interface FolderListing {
  /** Null at the top, which lists the allowed download folders. */
  path: string | null;
  parent: string | null;
  folders: { name: string; path: string }[];
}

export const foldersInput = z.strictObject({ path: pathSchema.optional() });
/** Requests with the same `player` all get one version of the file, or are refused. */
export const streamInput = z.object({ player: z.string().max(64).optional() });
export const loginInput = z.strictObject({ token: z.string().max(1024), remember: z.boolean().optional() });

export type Method = 'GET' | 'POST' | 'PATCH' | 'DELETE';

/** A REST route is a command whose input is gathered from the path, the query and the body. */
export interface Route {
  method: Method;
  path: string;
  command: ServiceCommandName;
  summary: string;
  status?: 201;
  /** Answers with the download as it is afterwards. */
  showsDownload?: boolean;
}

const action = (command: ServiceCommandName, summary: string): Route => ({
  method: 'POST',
  path: `/downloads/:id/${command}`,
  command,
  summary,
  showsDownload: true,
});

export const ROUTES: Route[] = [
  { method: 'POST', path: '/downloads', command: 'add', summary: 'Add links', status: 201 },
  { method: 'GET', path: '/downloads', command: 'list', summary: 'List, filter and search downloads' },
  { method: 'POST', path: '/downloads/pause', command: 'pauseAll', summary: 'Pause all' },
  { method: 'POST', path: '/downloads/resume', command: 'resumeAll', summary: 'Resume all' },
  { method: 'POST', path: '/downloads/cancel', command: 'cancelAll', summary: 'Cancel all that are unfinished' },
  { method: 'POST', path: '/downloads/clear', command: 'clearFinished', summary: 'Remove the completed entries' },
  { method: 'GET', path: '/downloads/:id', command: 'download', summary: 'Get a download' },
  {
    method: 'PATCH',
    path: '/downloads/:id',
    command: 'updateDownload',
    summary: "Change a download's limits or link",
    showsDownload: true,
  },
  {
    method: 'DELETE',
    path: '/downloads/:id',
    command: 'remove',
    summary: 'Remove the entry and its partial data; a finished file stays',
  },
  {
    method: 'GET',
    path: '/downloads/:id/details',
    command: 'details',
    summary: 'Get its ranges, connections, checksums and log',
  },
  action('pause', 'Pause a download'),
  action('resume', 'Resume a paused download'),
  action('cancel', 'Cancel a download and remove its partial data'),
  action('retry', 'Retry a failed or cancelled download'),
  action('extract', 'Start extracting a finished archive'),
  { ...action('cancelExtraction', 'Stop extracting'), method: 'DELETE', path: '/downloads/:id/extract' },
  { method: 'GET', path: '/settings', command: 'settings', summary: 'Get the settings' },
  { method: 'PATCH', path: '/settings', command: 'updateSettings', summary: 'Change settings' },
  { method: 'GET', path: '/accounts', command: 'accounts', summary: 'List the accounts' },
  { method: 'DELETE', path: '/accounts/:account', command: 'signOut', summary: 'Sign out and revoke' },
  ...(Object.keys(serviceCommands) as ServiceCommandName[]).map(
    (command): Route => ({
      method: 'POST',
      path: `/commands/${command}`,
      command,
      summary: `Run the command "${command}"`,
    }),
  ),
];
