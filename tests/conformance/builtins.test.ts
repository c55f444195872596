import { conformance } from '../support/conformance';

conformance('builtins');
conformance('enum');
