import { Check, Field } from '../kit/parts';
import { type Method, nameOf, read, type Settings, thresholdsOf } from './settings';

interface Editing {
  settings: Settings;
  onSet: (path: string, value: unknown) => void;
}

/** A method's thresholds, held to the ranges that it declares. */
export function Thresholds({ method, settings, onSet }: Editing & { method: Method }) {
  return (
    <div class="row">
      {thresholdsOf(method).map((setting) => (
        <Field key={setting.key} label={nameOf(setting.key)}>
          <input
            type="number"
            step="any"
            min={setting.least ?? undefined}
            max={setting.most ?? undefined}
            placeholder="Automatic"
            required={setting.default !== null}
            defaultValue={String(read(settings, setting.key) ?? '')}
            onInput={({ currentTarget }) =>
              onSet(setting.key, currentTarget.value ? currentTarget.valueAsNumber : null)
            }
          />
        </Field>
      ))}
    </div>
  );
}

/** A box to tick for each method, with the thresholds of those that are chosen. */
export function MethodChoice({
  methods,
  chosen,
  onChoose,
  ...editing
}: Editing & { methods: Method[]; chosen: string[]; onChoose: (names: string[]) => void }) {
  const toggle = (toggled: string, on: boolean) =>
    onChoose(methods.map(({ name }) => name).filter((name) => (name === toggled ? on : chosen.includes(name))));
  return (
    <>
      {methods.map((method) => (
        <div key={method.name} class="detector" role="group" aria-label={method.title}>
          <Check checked={chosen.includes(method.name)} onChange={(on) => toggle(method.name, on)}>
            {method.title} <span class="quiet">{method.citation ?? 'SozMap'}</span>
          </Check>
          {chosen.includes(method.name) && <Thresholds method={method} {...editing} />}
        </div>
      ))}
    </>
  );
}
