import './process';

export { processModule } from './module';
