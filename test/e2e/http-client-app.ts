// An Electron program with no window, through which a test makes requests on Electron's transport.
import { netTransport } from '../../app/electron/net-transport';
import { createHttpClient } from '../../main/support/network/http-client';
import { tryRequest, type TestRequest } from '../support/http-requests';

const client = createHttpClient(netTransport);
Object.assign(globalThis, { tryRequest: (request: TestRequest) => tryRequest(client, request) });
