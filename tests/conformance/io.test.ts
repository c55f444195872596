import { conformance } from '../support/conformance';

conformance('io', ['as it comes', 'interpreted']);
