/** Which IndexedDB this is, for the faults that cannot be tested for without meeting them. */
const agent = typeof navigator === 'undefined' ? '' : navigator.userAgent;

const IS_CHROMIUM = agent.includes('Chrome/');
export const IS_WEBKIT = agent.includes('AppleWebKit') && !IS_CHROMIUM;
