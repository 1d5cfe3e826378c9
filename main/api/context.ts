import type { Service, ServiceHandlers } from '../service/service.ts';
import type { AllowedFolders } from './guards/allowed-folders.ts';
import type { Logins } from './guards/logins.ts';
import type { TokenCheck } from './guards/token.ts';

/** What routes may use. The service's own handlers are left out on purpose. */
export interface ApiContext extends Pick<Service, 'subscribe' | 'pathOf' | 'streams' | 'totals' | 'notify'> {
  handlers: ServiceHandlers;
  folders: AllowedFolders;
  token: TokenCheck;
  logins: Logins;
}
