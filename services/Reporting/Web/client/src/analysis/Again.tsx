import { send } from '../kit/api';
import { useGet } from '../kit/hooks';
import { Waiting } from '../kit/parts';
import { go } from '../kit/route';
import { count } from '../kit/words';
import { useMarks, withMarks } from './marks';
import type { Opened } from './model';
import { type Settings, write } from './settings';
import { SettingsForm } from './SettingsForm';

export function Again({ opened, params }: { opened: Opened; params: URLSearchParams }) {
  const { data, error } = useGet<Settings>(`${opened.url}/settings`);
  const [marks, setMarks] = useMarks(opened);
  if (!data) return <Waiting error={error} />;
  const fromSliders = ['spike_threshold_uv', 'artefact_threshold_uv'].filter((key) => params.has(key));
  const initial = fromSliders.reduce(
    (last, key) => write(last, `detection.ecog_spikes.${key}`, Number(params.get(key))),
    withMarks(data, marks, opened),
  );

  async function start(settings: Settings) {
    const { id } = await send<{ id: string }>(`${opened.url}/again`, settings);
    setMarks([]);
    go(`#/${opened.site}/${id}/report`);
  }

  return (
    <div class="page narrow">
      <p class="quiet">
        This starts a new analysis of the same recordings, and leaves this one as it is.
        {marks.length > 0 && <strong> The fields include your {count(marks.length, 'mark')} from the viewer.</strong>}
      </p>
      <SettingsForm initial={initial} button="Start the analysis" onSubmit={start} />
    </div>
  );
}
