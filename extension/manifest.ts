import { CHROMIUM_EXTENSION_KEY, FIREFOX_EXTENSION_ID } from '../common/extension.ts';
import { msg } from '../common/message.ts';
import { VERSION } from '../common/version.ts';
import { WEB_PAGES } from './browser.ts';

export const ICON_SIZES = [16, 32, 48, 128];
const icons = Object.fromEntries(ICON_SIZES.map((size) => [size, `icons/${size}.png`]));

/** docs/extension.md gives the reason for each. */
const PERMISSIONS = ['contextMenus', 'cookies', 'downloads', 'nativeMessaging', 'scripting', 'storage', 'webRequest'];

/** The build writes it to `_locales/`, from where the browser shows it. */
export const DESCRIPTION = msg`Hands your downloads and the videos that you watch to the Sluice download manager.`;

const shared = {
  manifest_version: 3,
  name: 'Sluice',
  version: VERSION,
  description: '__MSG_description__',
  default_locale: 'en',
  icons,
  action: { default_popup: 'popup.html', default_icon: icons },
  options_ui: { page: 'options.html', open_in_tab: true },
  host_permissions: WEB_PAGES,
  content_scripts: [{ matches: WEB_PAGES, js: ['held-keys.js'], run_at: 'document_start', all_frames: true }],
  // Firefox's default policy would turn a server's http address into https.
  content_security_policy: { extension_pages: "default-src 'self'; connect-src 'self' http: https:" },
};

export const manifests = {
  chromium: {
    ...shared,
    key: CHROMIUM_EXTENSION_KEY,
    minimum_chrome_version: '126',
    permissions: PERMISSIONS,
    background: { service_worker: 'background.js' },
  },
  firefox: {
    ...shared,
    browser_specific_settings: { gecko: { id: FIREFOX_EXTENSION_ID, strict_min_version: '128.0' } },
    permissions: [...PERMISSIONS, 'webRequestBlocking'],
    background: { scripts: ['background.js'] },
  },
};
