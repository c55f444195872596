import './program';
import './commands';
import './folders';
import './trees';
import './glob';
import './paths';

export { os } from './module';
