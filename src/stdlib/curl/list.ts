import { libcurl, makeList } from '../../native/curl/library';
import { list } from '../../vm/declare/params';
import { Fault } from '../../vm/errors';
import { toText } from '../../vm/operators';
import { edit, type Instance } from '../../vm/values/class';
import { display } from '../../vm/values/display';
import { isList } from '../../vm/values/value';
import { withCurl } from './failures';
import { CurlList } from './module';
import { LentPointers } from './pointers';

export function itemsOf({ $_items: items }: Instance): string[] {
  if (!isList(items)) throw new Fault('Exception', 'this CurlList has been closed');
  return items.map(display);
}

CurlList.defineConstructor({
  doc: 'Copies the items as strings. There must be at least one.',
  params: [list('items').refusing('list expected')],
  example: ["curl.Curl().set_option(curl.Option.HTTPHEADER, curl.CurlList(['Accept: text/plain']))", 'true'],
  run: (self, items, vm) => {
    if (items.length === 0) throw new Fault('Exception', 'CurlList initialization failed', 'the list is empty');
    edit(self).$_items = items.map((item) => toText(vm, item));
  },
});

CurlList.define('close', {
  doc: 'Ends the use of the list. A handle that was given it keeps its own copy.',
  run: (self, vm) => {
    edit(self).$_items = null;
    vm.service(LentPointers).recall(self);
  },
});

CurlList.define('get_pointer', {
  doc: 'The address of a `curl_slist` with the items, valid until `close()`.',
  example: ["typeof(curl.CurlList(['a']).get_pointer())", 'pointer'],
  run: (self, vm) =>
    vm.service(LentPointers).lend(self, () => {
      const native = withCurl(() => makeList(itemsOf(self)));
      return [native, () => libcurl().listFree(native)];
    }),
});
