/** Has the app kept for use offline. `onUpdate` is given a way to change to a newer build, once there is one. */
export async function keepOffline(onUpdate: (update: () => void) => void): Promise<void> {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  const { serviceWorker } = navigator;
  const registration = await serviceWorker.register('service-worker.js');
  const update = (): void => {
    // Another tab may have made the change already.
    if (registration.waiting === null) return location.reload();
    serviceWorker.addEventListener('controllerchange', () => location.reload());
    registration.waiting.postMessage('update');
  };
  const offer = (): void => {
    if (registration.waiting && serviceWorker.controller) onUpdate(update);
  };
  const follow = (): void => registration.installing?.addEventListener('statechange', offer);
  registration.addEventListener('updatefound', follow);
  follow();
  offer();
}
