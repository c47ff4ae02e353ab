export { openEngineTask, translateTask, translateTextTask } from './engine-pool.js';
