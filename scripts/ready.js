// Makes a fresh clone ready to run. Installing also builds.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules')) execSync('npm ci --no-audit --no-fund', { stdio: 'inherit' });
else if (!existsSync('dist')) execSync('npm run build', { stdio: 'inherit' });
