import { runBrowserSuite } from './launcher/browser-suite'

// Two apps that were written without Gatehouse, before and after a real install of the tarball.
await runBrowserSuite(['--config', 'tests/guests/playwright.config.ts'])
