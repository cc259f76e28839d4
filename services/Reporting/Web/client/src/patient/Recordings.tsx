import { useState } from 'preact/hooks';
import { send } from '../kit/api';
import { useAction } from '../kit/hooks';
import { Dialog, Field, Form, Problem, Table } from '../kit/parts';
import { duration, moment } from '../kit/words';
import { type CaseRecording, type OpenedCase, stayTime } from './model';

export function Recordings({ opened }: { opened: OpenedCase }) {
  const { detail, canEdit, site } = opened;
  const [leaving, setLeaving] = useState<CaseRecording>();
  const { busy, error, run } = useAction();
  const restore = (id: string) => run(() => send(`${opened.url}/recordings/${id}/restore`).then(opened.reload));
  return (
    <>
      <Problem error={error} />
      <div class="recordings">
        <Table label="Recordings" head={['Recording', 'Starts', '#Length', '#Channels', 'Received', 'In the case']}>
          {detail.recordings.map((one) => (
            <tr key={one.id}>
              <td>
                {one.withdrawn ? (
                  <span class="tag warn">Withdrawn</span>
                ) : detail.numbers[one.id] ? (
                  <a
                    href={`#/${site}/${detail.summary.current!.id}/traces?recording=${detail.numbers[one.id]}&start=0`}
                  >
                    Recording {one.number}
                  </a>
                ) : (
                  `Recording ${one.number}`
                )}
              </td>
              <td>{one.clock_seconds === null ? '–' : stayTime(one.clock_seconds)}</td>
              <td class="number">{duration(one.seconds)}</td>
              <td class="number">{one.channels}</td>
              <td>{new Date(one.received_at).getTime() > 0 ? moment(one.received_at) : 'From the command line'}</td>
              <td>
                {one.withdrawn && `${one.withdrawn.by}, ${moment(one.withdrawn.at)}: ${one.withdrawn.reason} `}
                {canEdit ? (
                  <button
                    type="button"
                    class="plain"
                    disabled={busy}
                    aria-label={one.withdrawn ? undefined : `Withdraw recording ${one.number}`}
                    onClick={() => (one.withdrawn ? restore(one.id) : setLeaving(one))}
                  >
                    {one.withdrawn ? 'Restore' : 'Withdraw'}
                  </button>
                ) : (
                  !one.withdrawn && 'Yes'
                )}
              </td>
            </tr>
          ))}
        </Table>
      </div>
      {leaving && <Withdrawal opened={opened} recording={leaving} onClose={() => setLeaving(undefined)} />}
    </>
  );
}

function Withdrawal(props: { opened: OpenedCase; recording: CaseRecording; onClose: () => void }) {
  const { opened, recording, onClose } = props;
  const { busy, error, run } = useAction();
  const submit = (values: FormData) =>
    run(async () => {
      await send(`${opened.url}/recordings/${recording.id}/withdraw`, { reason: values.get('reason') });
      opened.reload();
      onClose();
    });
  return (
    <Dialog title={`Withdraw recording ${recording.number}`} onClose={onClose}>
      <Form class="stack" onSubmit={submit}>
        <p>A new report is made without it. Earlier reports stay, and the audit log notes who withdrew it.</p>
        <Field label="Reason" hint="Name no patient.">
          <input name="reason" required maxLength={500} autofocus />
        </Field>
        <Problem error={error} />
        <div class="row">
          <button class="primary" disabled={busy}>
            Withdraw it
          </button>
        </div>
      </Form>
    </Dialog>
  );
}
