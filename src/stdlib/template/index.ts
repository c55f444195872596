import { resolve } from 'node:path';
import { isFolder } from '../../system/stats';
import { any, bool, dict, func, string, type Param } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { toText } from '../../vm/operators';
import { edit } from '../../vm/values/class';
import { Dict } from '../../vm/values/dict';
import { signatureOf } from '../../vm/values/function';
import { admit } from '../../vm/values/text';
import { isTruthy } from '../../vm/values/value';
import { replayable } from '../../vm/waiting/callbacks';
import { escapesByDefault } from '../html/module';
import { DEFAULT_EXTENSION, findInRoot, makeFolder, readTemplate } from './files';
import { functions } from './functions';
import { template } from './module';
import { Renderer } from './render';
import { settingsOf } from './settings';

export { functions, template };

const DEFAULT_ROOT = 'templates';
const NEW = 'var tpl = template(); ';

const Template = template.defineClass('Template', {
  doc: 'Renders templates, with a root folder, functions and custom elements of its own.',
  fields: {
    _functions: (vm) => vm.builtins.namespaceOf(functions).get('mapping'),
    _gives_markup: () => Dict.of({ raw: true }),
    _elements: () => new Dict(),
    // A script that may not use files is not to learn the working folder.
    _root_dir: (vm) => (vm.host.permissions.has('files') ? admit(resolve(DEFAULT_ROOT)) : DEFAULT_ROOT),
    _auto_init: false,
    _file_ext: DEFAULT_EXTENSION,
    _escape: escapesByDefault,
  },
});

const autoInit = bool('auto_init').default(false).refusing('boolean expected in argument 1 (auto_init)', 'Exception');
const name = string('name').refusing('string expected in argument 1 (name)', 'Exception');
const callback = func('function').refusing('function expected in argument 2 (function)', 'Exception');
const variablesOf = (method: string): Param<Dict | undefined> =>
  dict('variables').optional().refusing(`variables must be passed to ${method}() as a dictionary`, 'Exception');

Template.defineConstructor({
  doc: 'With `auto_init`, `set_root` and `render` make the root folder if it is missing.',
  params: [autoInit],
  run: (self, makesRoot) => {
    edit(self).$_auto_init = makesRoot;
  },
});

template.define('template', {
  doc: 'Makes a `Template`. Calling the module calls this.',
  params: [autoInit],
  example: ["template().render_string('<p>{{ name }}</p>', {name: 'Tom & Ann'})", '<p>Tom &amp; Ann</p>'],
  run: (makesRoot, vm) => vm.construct(Template, makesRoot),
});

Template.define('render_string', {
  doc:
    'Renders the text, and trims the result. `path` is what errors call it. ' +
    'An `<include>` in it needs the permission `files`.',
  params: [
    string('source').refusing('template string expected', 'Exception'),
    variablesOf('render_string'),
    any('path').optional(),
  ],
  contact: 'disk',
  example: [
    `template().render_string('<b x-for="sizes" x-value="size">{{ size }}</b>', {sizes: ['S', 'M']})`,
    '<b>S</b><b>M</b>',
  ],
  run: (self, source, variables = new Dict(), path, vm) => {
    const label = (): string => (isTruthy(path) ? toText(vm, path) : '<source>');
    return replayable(vm, () => new Renderer(vm, self).render(source, label(), variables), undefined);
  },
});

Template.define('render', {
  doc: 'Renders the file at that path in the root folder. The extension may be left out.',
  params: [string('path').refusing('template path expected', 'Exception'), variablesOf('render')],
  needs: 'files',
  contact: 'disk',
  example: [
    `file('hi.html', 'w').write('Hi {{ name }}'); ${NEW}tpl.set_root('.'); tpl.render('hi', {name: 'Ann'})`,
    'Hi Ann',
  ],
  run: (self, path, variables = new Dict(), vm) => {
    const { root, extension, makesRoot } = settingsOf(self);
    vm.flush();
    if (makesRoot) makeFolder(root);
    if (!isFolder(root)) throw new Fault('Exception', `templates directory "${root}" not found.`);
    const found = findInRoot(root, path, extension);
    if (found === undefined) throw new Fault('Exception', `template "${path}" not found`, `the root folder is ${root}`);
    const source = readTemplate(found);
    return replayable(vm, () => vm.invoke(self, 'render_string', source, variables, found), undefined);
  },
});

Template.define('set_root', {
  doc:
    'Sets the folder of the template files, which at first is `templates` in the working folder. ' +
    'Tells whether `auto_init` made it, which needs the permission `files`.',
  params: [string('path').refusing('string expected in argument 1 (path)', 'Exception')],
  contact: 'disk',
  run: (self, path, vm) => {
    const { makesRoot } = settingsOf(self);
    if (makesRoot) vm.require('files', 'making the folder of templates');
    const isMade = makesRoot && makeFolder(path);
    edit(self).$_root_dir = path;
    return isMade;
  },
});

Template.define('set_extension', {
  doc: 'Sets the extension of template files, which at first is `.html`.',
  params: [string('ext').refusing('string expected at argument 1 (ext)', 'Exception')],
  run: (self, extension) => {
    if (!extension.startsWith('.')) throw new Fault('Exception', 'invalid extension name', 'start it with a dot');
    edit(self).$_file_ext = extension;
  },
});

Template.define('set_escape', {
  doc: 'With false, every value is written as it is, as C Blade does.',
  isAddition: true,
  params: [bool('escape')],
  example: [`${NEW}tpl.set_escape(false); tpl.render_string('{{ line }}', {line: '<hr>'})`, '<hr>'],
  run: (self, escapes) => {
    edit(self).$_escape = escapes;
  },
});

Template.define('register_function', {
  doc:
    'Adds a function. As a modifier it gets the value and any argument; in `{! name !}` it gets nothing. ' +
    'Its result is escaped unless `gives_markup`, which is an addition of blade-ts.',
  params: [name, callback, bool('gives_markup').default(false)],
  example: [
    `${NEW}tpl.register_function('twice', @(n) { return n * 2 }); tpl.render_string('{{ n|twice }}', {n: 4})`,
    '8',
  ],
  run: (self, name, callee, isMarkup) => {
    if (signatureOf(callee).arity > 2) {
      throw new Fault('Exception', 'invalid template function', 'it may take the value and one argument');
    }
    const { functions, givesMarkup } = settingsOf(self);
    functions.set(name, callee);
    givesMarkup.set(name, isMarkup);
  },
});

Template.define('register_element', {
  doc:
    'Adds a custom element. The function gets this `Template` and the element, as a node of `html` whose `{{ }}` ' +
    'are not yet filled. It gives nodes or a string, which are rendered as a template in its place, or nil.',
  params: [name, callback],
  example: [
    `${NEW}tpl.register_element('rule', @(tpl, node) { return '<hr id="{{ id }}">' }); ` +
      "tpl.render_string('<rule />', {id: 'end'})",
    '<hr id="end">',
  ],
  run: (self, name, callee) => {
    if (signatureOf(callee).arity !== 2) {
      const hint = 'it must take the template and the element';
      throw new Fault('Exception', `invalid function argument count for template element: ${name}`, hint);
    }
    settingsOf(self).elements.set(name, callee);
  },
});

template.include('functions', functions);
