import { conformance } from '../support/conformance';

conformance('process', ['as it comes']);
conformance('process-kill', ['as it comes']);
