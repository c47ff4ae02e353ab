import { serveTasks } from '../src/core/task.js';

serveTasks({});
