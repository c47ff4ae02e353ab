import { defineTask } from '../core/task.js';
import { compareSystems } from './compare.js';

export const compareTask = defineTask('metrics/compare', compareSystems);
