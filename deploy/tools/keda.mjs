// Checks the KEDA objects on standard input against KEDA's schemas. It runs from artifacts/tools/linters.
import { readFileSync } from 'node:fs';
import * as keda from '@kubernetes-models/keda/keda.sh/v1alpha1';
import { parseAllDocuments } from 'yaml';

const objects = parseAllDocuments(readFileSync(0, 'utf8')).map((document) => document.toJS()).filter((object) => object.apiVersion.startsWith('keda.sh/'));
if (objects.length === 0) throw new Error('There is no KEDA object to check.');
for (const object of objects) new keda[object.kind](object).validate();
