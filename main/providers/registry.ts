import type { Provider, ProviderContext, Registration } from './provider.ts';

const REGISTRATIONS: Registration[] = [];

/** Finds the provider for a link. A link that none recognises is plain HTTP. */
export class Providers {
  readonly #context: ProviderContext;
  readonly #registrations: Registration[];
  readonly #loaded = new Map<Registration, Promise<Provider>>();

  constructor(context: ProviderContext, registrations = REGISTRATIONS) {
    this.#context = context;
    this.#registrations = registrations;
  }

  for(link: URL): Promise<Provider> | undefined {
    const registration = this.#registrations.find(({ recognises }) => recognises(link));
    if (!registration) return undefined;
    const provider = this.#loaded.get(registration) ?? registration.load(this.#context);
    this.#loaded.set(registration, provider);
    return provider;
  }
}
