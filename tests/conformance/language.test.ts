import { conformance } from '../support/conformance';

conformance('language');
conformance('reported');
