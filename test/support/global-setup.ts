import { execSync } from 'node:child_process';

// Workers and the command line run from dist/, which must match the source under test.
export default function setup() {
  execSync('npm run --silent bundle', { stdio: 'inherit' });
}
