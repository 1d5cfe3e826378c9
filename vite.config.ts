import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';

type Policy = Record<string, string>;

const STRICT: Policy = {
  'default-src': "'none'",
  'script-src': "'self'",
  'style-src': "'self'",
  'img-src': "'self'",
  'base-uri': "'none'",
  'form-action': "'none'",
};

// Hot reloading injects a script and styles, talks over a socket, and waits out a restart in a worker.
const DEVELOPMENT: Policy = {
  ...STRICT,
  'script-src': "'self' 'unsafe-inline'",
  'style-src': "'self' 'unsafe-inline'",
  'connect-src': "'self' ws://localhost:* ws://127.0.0.1:*",
  'worker-src': 'blob:',
};

const contentSecurityPolicy: Plugin = {
  name: 'content-security-policy',
  transformIndexHtml(_html, { server }) {
    const content = Object.entries(server ? DEVELOPMENT : STRICT)
      .map((directive) => directive.join(' '))
      .join('; ');
    return [{ tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content }, injectTo: 'head-prepend' }];
  },
};

export default defineConfig({
  root: 'renderer',
  base: './',
  plugins: [react(), contentSecurityPolicy],
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    target: 'chrome130',
    // The policy refuses data: URLs.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
  },
});
