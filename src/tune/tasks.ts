import { defineTask } from '../core/task.js';
import { climb } from './mert.js';

export const climbTask = defineTask('tune/climb', climb);
