import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { startActing } from './api/acting.ts';
import { startClearing } from './api/clearing.ts';
import { queryClient } from './api/client.ts';
import { App } from './app/app.tsx';
import { registerWorker } from './app/register-worker.ts';
import { startFollowingLanguage } from './features/language/following.ts';
import { followTaps } from './features/push/taps.ts';
import { watchForRecoveryLinks } from './features/sign-in/recovery-link.ts';
import { watchForSetupLink } from './features/sign-in/setup-code.ts';
import { startTapGuard } from './lib/tap-guard.ts';

const root = document.getElementById('root');
// Not translated: only a developer can meet it.
if (!root) throw new Error('The page has no element to render into.');

watchForRecoveryLinks();
startClearing();
startActing();
watchForSetupLink();
startFollowingLanguage();
startTapGuard();
followTaps();
createRoot(root).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>
  </StrictMode>,
);
void registerWorker();
