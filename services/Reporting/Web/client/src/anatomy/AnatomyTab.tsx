import { useState } from 'preact/hooks';
import { type Opened, type Standing, type Summary } from '../analysis/model';
import { analysisUrl, query, send } from '../kit/api';
import { type Loaded, useAction, useGet } from '../kit/hooks';
import { heat } from '../kit/paint';
import { Check, Choice, Field, Problem, Waiting } from '../kit/parts';
import { useKept } from '../kit/store';
import { count, moment, number } from '../kit/words';
import { type Anatomy, applyEdits, type Contact, type Edits, nextName, valuesByContact } from './model';
import type { Look, Place } from './scene';
import { SceneView } from './SceneView';

export function AnatomyTab({ opened }: { opened: Opened }) {
  const anatomy = useGet<Anatomy>(`${opened.url}/anatomy`, (view) => (view.is_labelling ? 1500 : null));
  if (!anatomy.data) return <Waiting error={anatomy.error} />;
  if (anatomy.data.localization || anatomy.data.contacts.length > 0)
    return <Room opened={opened} anatomy={anatomy} view={anatomy.data} />;
  return (
    <div class="page narrow">
      <div class="card empty">
        <p>This patient has no images or contact positions yet.</p>
        {opened.canEdit && (
          <a
            class="button primary"
            href={`#/upload${query({ site: opened.site, patient: opened.detail.summary.patient })}`}
          >
            Upload a CT and an MRI
          </a>
        )}
      </div>
    </div>
  );
}

/** An analysis's own markers; beside a localization, those of the patient's analyses to choose from. */
function useMarkers({ site, detail: { summary } }: Opened) {
  const { data: all } = useGet<Summary[]>(summary.kind === 'localization' ? `/api/sites/${site}/analyses` : null);
  const sources =
    all?.filter((one) => one.patient === summary.patient && one.kind !== 'localization' && one.state === 'finished') ??
    [];
  const [chosen, choose] = useState<string>();
  const source = summary.kind === 'localization' ? (chosen ?? sources[0]?.id) : summary.id;
  return {
    sources,
    source,
    choose,
    standing: useGet<Standing>(source ? `${analysisUrl(site, source)}/ranking` : null).data,
  };
}

function Room({ opened, anatomy, view }: { opened: Opened; anatomy: Loaded<Anatomy>; view: Anatomy }) {
  const { sources, source, choose, standing } = useMarkers(opened);
  const [markerName, setMarkerName] = useState('score');
  const [look, setLook] = useState<Look>({ layout: 'all', mri: true, ct: true, surface: 0.3, volume: false });
  const [edits, setEdits] = useKept<Edits>(`contacts/${opened.user.id}${opened.url}`, {});
  const [key, setKey] = useState('');
  const [centre, setCentre] = useState<Place | null>(null);
  const [crosshair, setCrosshair] = useState<Place | null>(null);
  const { busy, error, run } = useAction();

  const contacts = applyEdits(view.contacts, edits);
  const chosen = contacts.find((contact) => contact.key === key);
  const changes = Object.keys(edits).length;
  const marker = standing?.markers.find((one) => one.name === markerName) ?? standing?.markers[0];
  const values = marker ? valuesByContact(standing!, marker) : new Map<string, number>(),
    most = Math.max(0, ...values.values());
  const valueOf = (contact: Contact) => values.get(contact.name.toUpperCase());
  const shareOf = (contact: Contact) => (valueOf(contact) ?? NaN) / (most || 1);
  const base = view.files_of ? analysisUrl(opened.site, view.files_of) : '';
  const canEdit = opened.canEdit && view.localization !== null;

  function show({ x, y, z }: Contact, shownKey: string) {
    setKey(shownKey);
    setCentre([x, y, z]);
    setCrosshair([x, y, z]);
  }

  function put(editedKey: string, { name, x, y, z }: Contact) {
    setEdits({ ...edits, [editedKey]: { name, x, y, z } });
    show({ name, x, y, z }, editedKey);
  }

  const atCrosshair = (name: string): Contact => ({ name, x: crosshair![0], y: crosshair![1], z: crosshair![2] });
  const save = () =>
    run(() =>
      send(
        `${analysisUrl(opened.site, view.localization!)}/corrections`,
        contacts.map(({ name, x, y, z }) => ({ name, x, y, z })),
      )
        .then(() => setEdits({}))
        .finally(anatomy.reload),
    );
  return (
    <div class="anatomy">
      <div class="toolbar">
        {sources.length > 1 && (
          <Choice
            label="Analysis"
            value={source!}
            options={sources.map((one) => [one.id, `${one.subject}, ${moment(one.submitted_at)}`])}
            onChange={choose}
          />
        )}
        {marker && (
          <Choice
            label="Colour by"
            value={marker.name}
            options={standing!.markers.map((one) => [one.name, one.label])}
            onChange={setMarkerName}
          />
        )}
        {marker && (
          <span class="row tight check">
            0{' '}
            <span
              class="scale"
              style={{
                background: `linear-gradient(90deg, ${[0, 0.25, 0.5, 0.75, 1].map((share) => `rgb(${heat(share)})`)})`,
              }}
            />{' '}
            {number(most)} {marker.unit} · blue: no value
          </span>
        )}
        {view.files.length > 0 && (
          <Choice
            label="View"
            value={look.layout}
            onChange={(layout) => setLook({ ...look, layout })}
            options={[
              ['all', 'Slices and 3D'],
              ['render', '3D'],
              ['axial', 'Axial'],
              ['coronal', 'Coronal'],
              ['sagittal', 'Sagittal'],
            ]}
          />
        )}
        {view.files.includes('brain.surf.gii') && (
          <Choice
            label="Surface"
            value={look.surface}
            options={[
              [0, 'Hidden'],
              [0.3, 'Glass'],
              [1, 'Solid'],
            ]}
            onChange={(surface) => setLook({ ...look, surface })}
          />
        )}
        {view.files.includes('t1.nii.gz') && (
          <Check checked={look.mri} onChange={(mri) => setLook({ ...look, mri })}>
            MRI
          </Check>
        )}
        {view.files.includes('ct.nii.gz') && (
          <Check checked={look.ct} onChange={(ct) => setLook({ ...look, ct })}>
            CT
          </Check>
        )}
        {view.files.length > 0 && (
          <Check checked={look.volume} onChange={(volume) => setLook({ ...look, volume })}>
            Head in 3D
          </Check>
        )}
        {base && view.files_of === view.localization && (
          <span class="row end">
            <a class="button" href={`${base}/results.zip`} download>
              Download the reconstruction
            </a>
          </span>
        )}
      </div>
      <SceneView
        filesUrl={`${base}/files`}
        files={view.files}
        look={look}
        centre={centre}
        onMove={setCrosshair}
        dots={contacts.map((contact) => ({
          name: contact.name,
          x: contact.x,
          y: contact.y,
          z: contact.z,
          share: shareOf(contact),
          chosen: contact === chosen,
        }))}
      />
      <div class="contacts stack">
        <p class="quiet" role="status">
          {count(contacts.length, 'contact')}
          {view.corrected_by && `, corrected by ${view.corrected_by}`}.{view.is_labelling && ' Labelling them again…'}
          {marker &&
            !contacts.some((contact) => valueOf(contact) !== undefined) &&
            ' None is named as in the recording, so none has a value.'}
        </p>
        <select
          size={8}
          aria-label="Contacts"
          value={key}
          onChange={(event) => show(contacts[event.currentTarget.selectedIndex], event.currentTarget.value)}
        >
          {contacts.map((contact) => (
            <option key={contact.key} value={contact.key} style={{ borderColor: `rgb(${heat(shareOf(contact))})` }}>
              {[
                contact.name,
                valueOf(contact) !== undefined && number(valueOf(contact)),
                contact.doubt && 'check',
                contact.key in edits ? 'changed' : contact.label,
              ]
                .filter(Boolean)
                .join(' · ')}
            </option>
          ))}
        </select>
        {view.failure && (
          <div class="problem" role="alert">
            {view.failure}
          </div>
        )}
        {chosen?.doubt && <p class="caution">{chosen.doubt}</p>}
        {chosen && (
          <fieldset class="bare place" disabled={!canEdit}>
            <Field label="Name">
              <input
                value={chosen.name}
                maxLength={64}
                onInput={(event) => put(key, { ...chosen, name: event.currentTarget.value })}
              />
            </Field>
            {(['x', 'y', 'z'] as const).map((axis) => (
              <Field key={`${key}${axis}${chosen[axis]}`} label={`${axis}, mm`}>
                <input
                  type="number"
                  step="any"
                  defaultValue={chosen[axis].toFixed(1)}
                  onChange={({ currentTarget: { valueAsNumber } }) =>
                    Number.isFinite(valueAsNumber) && put(key, { ...chosen, [axis]: valueAsNumber })
                  }
                />
              </Field>
            ))}
          </fieldset>
        )}
        {canEdit && (
          <>
            <div class="row tight even">
              <button
                type="button"
                disabled={!chosen || !crosshair}
                onClick={() => put(key, atCrosshair(chosen!.name))}
              >
                Move to the crosshair
              </button>
              <button type="button" disabled={!chosen} onClick={() => setEdits({ ...edits, [key]: null })}>
                Delete
              </button>
              <button
                type="button"
                disabled={!crosshair}
                onClick={() => put(`added ${Date.now()}`, atCrosshair(nextName(chosen?.name ?? 'X', contacts)))}
              >
                Add at the crosshair
              </button>
            </div>
            <Problem error={error ?? anatomy.error} />
            <div class="row tight even">
              <button type="button" class="primary" disabled={busy || changes === 0} onClick={save}>
                Save {changes ? count(changes, 'change') : 'changes'}
              </button>
              <button type="button" disabled={changes === 0} onClick={() => setEdits({})}>
                Discard
              </button>
            </div>
          </>
        )}
      </div>
    </div>
  );
}
