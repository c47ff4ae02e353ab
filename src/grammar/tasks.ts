export { arrangeShardTask, surveyTask } from './arrange-corpus.js';
