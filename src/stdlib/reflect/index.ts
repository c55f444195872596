// Each of these files adds its functions to the module.

import './members';
import './metadata';
import './running';
import './pointers';

export { reflect } from './module';
