import { ModuleSpec, type ClassSpec } from '../../vm/declare/specs';
import { defineSharedClient } from './client/client';
import { HttpClient, HttpException, httpModule, HttpRequest, HttpResponse, HttpServer, TLSServer } from './module';
import './request';
import './response';
import { defineServerFunctions } from './server/server';
import { statusModule } from './status';

export { httpModule, statusModule };

defineSharedClient(httpModule, HttpClient);
defineServerFunctions(httpModule);
for (const [name, member] of statusModule.members) httpModule.include(name, member);

/** In C Blade each class has a file of its own, and programs import some from there. */
function homeOf(name: string, member: ClassSpec): ModuleSpec {
  const home = new ModuleSpec(`http.${name}`, { ...httpModule.declaration, doc: `The home of \`${member.name}\`.` });
  home.include(member.name, member);
  return home;
}

export const client = homeOf('client', HttpClient);
export const server = homeOf('server', HttpServer);
export const tlsServer = homeOf('tls_server', TLSServer);
export const request = homeOf('request', HttpRequest);
export const response = homeOf('response', HttpResponse);
export const exception = homeOf('exception', HttpException);
