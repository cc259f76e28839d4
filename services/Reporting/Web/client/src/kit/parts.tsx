import type { ComponentChildren } from 'preact';
import { useEffect, useId, useRef } from 'preact/hooks';
import type { ApiError } from './api';

type Children = { children?: ComponentChildren };

/** An ended session has the sign-in dialog, and needs no second message. */
export function Problem({ error, children }: { error?: ApiError } & Children) {
  return error && error.status !== 401 ? (
    <div class="problem" role="alert">
      {error.message} {children}
    </div>
  ) : null;
}

export function Waiting({ error }: { error?: ApiError }) {
  return error ? (
    <Problem error={error} />
  ) : (
    <p class="quiet waiting" role="status">
      Loading…
    </p>
  );
}

export function Field({ label, hint, children }: { label: string; hint?: string } & Children) {
  return (
    <div class="field">
      <label>
        <span>{label}</span>
        {children}
      </label>
      {hint && <small>{hint}</small>}
    </div>
  );
}

export function Check({
  checked,
  onChange,
  children,
}: { checked: boolean; onChange: (checked: boolean) => void } & Children) {
  return (
    <label class="check">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      <span>{children}</span>
    </label>
  );
}

/** After a choice by pointer the focus leaves, so that the page's keys work again. */
export function Choice<T extends string | number>(props: {
  label: string;
  value: T;
  options: (readonly [T, string])[];
  onChange: (value: T) => void;
  bare?: boolean;
}) {
  const id = useId();
  const pointed = useRef(false);
  return (
    <div class="choice">
      <label for={id} class={props.bare ? 'unseen' : undefined}>
        {props.label}
      </label>
      <select
        id={id}
        value={String(props.value)}
        onPointerDown={() => {
          pointed.current = true;
        }}
        onKeyDown={() => {
          pointed.current = false;
        }}
        onChange={(event) => {
          props.onChange(props.options[event.currentTarget.selectedIndex][0]);
          if (pointed.current) event.currentTarget.blur();
        }}
      >
        {props.options.map(([value, name]) => (
          <option key={value} value={String(value)}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Form({
  onSubmit,
  children,
  ...rest
}: { onSubmit: (values: FormData) => void; class?: string } & Children) {
  return (
    <form
      {...rest}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(new FormData(event.currentTarget));
      }}
    >
      {children}
    </form>
  );
}

/** Without `onClose`, it cannot be dismissed. */
export function Dialog({ title, onClose, children }: { title: string; onClose?: () => void } & Children) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current!.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={() => (onClose ? onClose() : dialog.current?.showModal())}>
      <div class="row spread">
        <h2>{title}</h2>
        {onClose && (
          <button type="button" onClick={() => dialog.current!.close()}>
            Close
          </button>
        )}
      </div>
      {children}
    </dialog>
  );
}

export function KeyHelp({ keys, onClose }: { keys: [string, string][]; onClose: () => void }) {
  return (
    <Dialog title="Keys" onClose={onClose}>
      <dl class="keys">
        {keys.map(([names, does]) => (
          <div key={names}>
            <dt>
              {names.split(' ').map((name) => (
                <kbd key={name}>{name}</kbd>
              ))}
            </dt>
            <dd>{does}</dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}

/** A heading that starts with # stands over numbers. */
export function Table({ label, head, children }: { label: string; head: string[] } & Children) {
  return (
    <div class="scroll" role="region" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {head.map((name) => (
              <th key={name} scope="col" class={name[0] === '#' ? 'number' : undefined}>
                {name.replace(/^#/, '')}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}
