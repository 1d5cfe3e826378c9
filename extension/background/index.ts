// A browser wakes this script only for listeners that it adds at once, before any `await`.
import { isFirefox } from '../browser.ts';
import { watchDownloads } from './downloads.ts';
import { holdResponses } from './held-responses.ts';
import { watchMedia } from './media.ts';
import { addMenus } from './menus.ts';
import { answerMessages } from './messages.ts';
import { watchRequests } from './requests.ts';

watchRequests();
if (isFirefox()) holdResponses();
watchDownloads();
watchMedia();
addMenus();
answerMessages();
