import type { ComponentChildren } from "preact";
import { useAction } from "../api/useAction";
import { Failure, Notice } from "./Notice";

/** What was typed into a form, by each field's name. */
export class Entries {
  constructor(private readonly data: FormData) {}

  text(name: string): string {
    return String(this.data.get(name) ?? "");
  }

  number(name: string): number | null {
    return this.text(name) ? Number(this.text(name)) : null;
  }

  checked(name: string): boolean {
    return this.data.has(name);
  }

  files(name: string): File[] {
    return this.data
      .getAll(name)
      .filter((file): file is File => file instanceof File && !!file.name);
  }
}

type Props<Result> = {
  submit: string;
  onSubmit: (entries: Entries) => Promise<Result>;
  success?: (result: Result) => ComponentChildren;
  /** A further button, beside the one that submits. */
  beside?: ComponentChildren;
  children?: ComponentChildren;
};

export function Form<Result>({ submit, onSubmit, success, beside, children }: Props<Result>) {
  const action = useAction(onSubmit);
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        action.run(new Entries(new FormData(event.currentTarget)));
      }}
    >
      {children}
      <Failure problem={action.problem} />
      {action.done && success && <Notice tone="good">{success(action.result as Result)}</Notice>}
      <div class="row actions">
        {beside}
        <button type="submit" class="primary" aria-busy={action.busy}>
          {submit}
        </button>
      </div>
    </form>
  );
}
