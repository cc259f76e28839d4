import type { Opened } from '../analysis/model';
import { type ApiError, send, session } from '../kit/api';
import { useAction } from '../kit/hooks';
import { Field, Form, Problem } from '../kit/parts';

/** `sozmap analyze` reads samples where they lie, so the viewer must ask for a file that has moved. */
export function LocateFile({
  opened,
  url,
  error,
  onFound,
}: {
  opened: Opened;
  url: string;
  error: ApiError;
  onFound: () => void;
}) {
  const action = useAction();
  if (!opened.canEdit || !session.value!.laptop) return <Problem error={error} />;
  return (
    <Form
      class="page narrow stack"
      onSubmit={(values) => action.run(() => send(`${url}/file`, Object.fromEntries(values)).then(onFound))}
    >
      <Problem error={action.error ?? error} />
      <Field label="The file's path on this computer" hint="SozMap checks that it is the file that was analysed.">
        <input name="path" required />
      </Field>
      <div>
        <button class="primary" disabled={action.busy}>
          Use this file
        </button>
      </div>
    </Form>
  );
}
