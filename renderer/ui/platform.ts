/** False when the page is served to a browser, which has none of the desktop's commands or settings. */
export const isDesktop: boolean = location.protocol === 'app:';
