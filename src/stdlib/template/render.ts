// One rendering of a template, with all that it includes.

import { Fault, type Hint } from '../../vm/errors';
import { startLoop } from '../../vm/iteration';
import { countStep } from '../../vm/limits';
import type { Instance } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { rejoin } from '../../vm/values/text';
import { isList, isTruthy, type Value } from '../../vm/values/value';
import type { Vm } from '../../vm/vm';
import { NodeReader } from '../html/from-values';
import type { Element, TagRules } from '../html/nodes';
import { checkElementDepth } from '../html/open-elements';
import { nodeAsValue } from '../html/to-values';
import { writeAttribute } from '../html/write';
import { attributeOf, compile, type AttributeStep, type ElementStep, type Hole, type Loop, type Step } from './compile';
import { BLOCKED_URL, runsScript } from './contexts';
import { Evaluator, Mistake, type Scope } from './evaluate';
import type { Expression } from './expressions';
import { findIncluded, readTemplate } from './files';
import { INCLUDE_TAG, Pages, templateRulesOf, trim, type Page } from './pages';
import { settingsOf, type Settings } from './settings';

/** A template may include itself, to show a tree, so only the depth tells a loop. */
const MAX_EXPANSIONS = 100;

/** The template, or the result of a custom element, that is being rendered. */
interface Frame {
  readonly path: string;
  readonly page: Page;
  /** How many includes and custom elements it is inside. */
  readonly expansions: number;
  /** The custom element that gave it. One of the same name at its top is an ordinary element. */
  readonly madeBy?: Element;
  /** The depth of its top elements in the whole page. */
  readonly depth: number;
}

export class Renderer {
  private readonly settings: Settings;
  private readonly evaluator: Evaluator;
  private readonly rules: TagRules;
  private readonly pages: Pages;
  /** By the path that the template gives, so that a loop reads its file once. */
  private readonly included = new Map<string, Pick<Frame, 'path' | 'page'>>();
  private depth = 0;

  constructor(
    private readonly vm: Vm,
    private readonly template: Instance,
  ) {
    this.settings = settingsOf(template);
    this.evaluator = new Evaluator(vm, this.settings);
    this.rules = templateRulesOf(vm);
    this.pages = vm.service(Pages).follow(this.rules);
  }

  render(text: string, path: string, variables: Dict): string {
    const page = this.pages.of(text, this.rules);
    return trim(rejoin(this.steps(page.steps, { variables }, { path, page, expansions: 0, depth: 0 })));
  }

  private steps(steps: readonly Step[], scope: Scope, frame: Frame): string {
    let written = '';
    for (const step of steps) {
      if (typeof step === 'string') written += step;
      else if (step.type === 'element') written += this.directed(step, scope, frame);
      else written += this.hole(step, scope, frame);
    }
    return written;
  }

  private hole(hole: Hole, scope: Scope, frame: Frame): string {
    countStep();
    try {
      return this.evaluator.fill(hole, scope);
    } catch (error) {
      throw located(error, hole.written, hole.start, frame);
    }
  }

  /** Works on a directive of the element, and says where if that fails. */
  private directive<T>({ text }: Expression, { element }: ElementStep, frame: Frame, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof Mistake) throw mistakeAt(element, frame, error.message, error.hint);
      throw located(error, `"${text}"`, element.start, frame);
    }
  }

  /** The conditions come before the loop, and so do not see its variables. */
  private directed(step: ElementStep, scope: Scope, frame: Frame): string {
    for (const { test, wanted } of step.conditions) {
      if (this.directive(test, step, frame, () => isTruthy(this.evaluator.evaluate(test, scope))) !== wanted) return '';
    }
    return step.loop === undefined ? this.element(step, scope, frame) : this.repeated(step, step.loop, scope, frame);
  }

  private repeated(step: ElementStep, { items, keyName, valueName }: Loop, outer: Scope, frame: Frame): string {
    const walked = this.directive(items, step, frame, () => {
      const subject = this.evaluator.evaluate(items, outer);
      return startLoop(this.vm, isTruthy(subject) ? subject : []);
    });
    const scope = { variables: new Dict(), outer };
    let written = '';
    const visit = (key: Value, value: Value): void => {
      if (valueName !== undefined) scope.variables.set(valueName, value);
      if (keyName !== undefined) scope.variables.set(keyName, key);
      written += this.element(step, scope, frame);
    };
    if ('advance' in walked) while (walked.advance()) visit(walked.key, walked.item);
    else for (let index = 0; index < walked.length; index++) visit(index, walked[index]);
    return written;
  }

  private element(step: ElementStep, scope: Scope, frame: Frame): string {
    const { element, attributes, children } = step;
    const { name } = element;
    countStep();
    if (name === INCLUDE_TAG) return this.include(element, scope, frame);
    const custom = this.settings.elements.get(name);
    const isOwnResult = frame.madeBy?.name === name && frame.depth === this.depth;
    if (custom !== undefined && !isOwnResult) return this.expand(custom, element, scope, frame);
    let opening = `<${name}`;
    for (const attribute of attributes) opening += writeAttribute(attribute.name, this.value(attribute, scope, frame));
    if (children === undefined) return `${opening}>`;
    checkElementDepth(++this.depth);
    const content = this.steps(children, scope, frame);
    this.depth--;
    return `${opening}>${content}</${name}>`;
  }

  private value({ parts, isOpenUrl }: AttributeStep, scope: Scope, frame: Frame): string | null {
    if (parts === null) return null;
    const value = this.steps(parts, scope, frame);
    if (!isOpenUrl || !runsScript(value)) return value;
    return parts.every((part) => typeof part === 'string' || this.evaluator.isTrusted(part)) ? value : BLOCKED_URL;
  }

  private include(element: Element, scope: Scope, frame: Frame): string {
    const name = attributeOf(element, 'x-path') ?? attributeOf(element, 'path');
    if (name === undefined) throw mistakeAt(element, frame, 'missing "x-path" attribute for include tag');
    const expansions = deeper(element, frame, `the include of "${name}"`);
    const { path, page } = this.included.get(name) ?? this.load(name, element, frame);
    return this.steps(page.steps, scope, { path, page, expansions, depth: this.depth });
  }

  private load(name: string, element: Element, frame: Frame): Pick<Frame, 'path' | 'page'> {
    this.vm.require('files', 'including a template file');
    this.vm.flush();
    const path = findIncluded(this.settings.root, name, this.settings.extension);
    if (path === undefined) throw mistakeAt(element, frame, `template "${name}" not found`);
    const file = { path, page: this.pages.of(readTemplate(path), this.rules) };
    this.included.set(name, file);
    return file;
  }

  /** What a custom element's function gives is a template in its turn, as text or as nodes. */
  private expand(custom: Value, element: Element, scope: Scope, frame: Frame): string {
    const { vm, rules, depth } = this;
    const expansions = deeper(element, frame, `<${element.name}>`);
    const made = vm.call(custom, this.template, nodeAsValue(element, frame.page.source));
    if (!isTruthy(made)) return '';
    const inner = { ...frame, expansions, madeBy: element, depth };
    if (typeof made === 'string') {
      const page = this.pages.of(made, rules);
      return this.steps(page.steps, scope, { ...inner, page, path: `<${element.name}>` });
    }
    if (!(made instanceof Dict) && !isList(made)) {
      throw mistakeAt(element, frame, `invalid return when processing "${element.name}" tag`);
    }
    const nodes = new NodeReader(vm, this.settings.escapes, element.start).read(made);
    return this.steps(compile(nodes, rules), scope, inner);
  }
}

const placeOf = (offset: number, { path, page }: Frame): string => path + page.placeOf(offset);

function located(error: unknown, written: string, offset: number, frame: Frame): unknown {
  if (!(error instanceof Fault)) return error;
  const advice = typeof error.hint === 'string' ? `; ${error.hint}` : '';
  return new Fault(error.type, error.message, `in ${written} at ${placeOf(offset, frame)}${advice}`);
}

function mistakeAt(element: Element, frame: Frame, message: string, hint?: Hint): Fault {
  return new Fault('Exception', `${message} at ${placeOf(element.start, frame)}`, hint);
}

function deeper(element: Element, frame: Frame, what: string): number {
  if (frame.expansions < MAX_EXPANSIONS) return frame.expansions + 1;
  throw mistakeAt(element, frame, `${what} leads back to itself, or is nested more than ${MAX_EXPANSIONS} deep,`);
}
