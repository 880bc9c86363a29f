// The process that TypeScript starts for `contentMappers`. Its package's
// schemas/contentmapper.schema.json describes the protocol.
import { resolve } from 'node:path';
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-jsonrpc/node';
import { mapFile } from './map-file.ts';
import { OpenProject, type ProjectParameters } from './open-project.ts';

interface Handle {
  readonly projectHandle: string;
}

const projects = new Map<string, OpenProject>();
const connection = createMessageConnection(
  new StreamMessageReader(process.stdin),
  new StreamMessageWriter(process.stdout),
);

connection.onRequest('initialize', () => ({
  positionEncoding: 'utf-16',
  diagnosticSource: 'caribou',
}));

connection.onRequest('openProject', (parameters: Handle & ProjectParameters) => {
  const project = new OpenProject(parameters);
  projects.set(parameters.projectHandle, project);
  return project.describe();
});

connection.onRequest('closeProject', ({ projectHandle }: Handle) => {
  projects.delete(projectHandle);
  return null;
});

connection.onRequest(
  'transform',
  ({ projectHandle, fileName, content }: Handle & { fileName: string; content: string }) => {
    const file = resolve(fileName);
    const project = projects.get(projectHandle) as OpenProject;
    return mapFile({ file, text: content }, project.viewsAround(file));
  },
);

connection.listen();
