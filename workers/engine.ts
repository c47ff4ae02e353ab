import { serveTasks } from '../src/core/task.js';

// The bundler turns this pattern into a fixed table of the src/*/tasks.ts files.
serveTasks((folder) => import(`../src/${folder}/tasks.ts`));
