import { conformance } from '../support/conformance';

conformance('curl', ['as it comes', 'interpreted']);
