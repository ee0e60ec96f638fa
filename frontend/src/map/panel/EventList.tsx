import { link } from "../../address";
import { EventTags } from "../../events/EventTags";
import { type Earthquake, magnitudeOf, nameOf } from "../../events/earthquake";
import { dateTime } from "../../i18n/format";

export function EventList({ events, chosen }: { events: Earthquake[]; chosen: Earthquake }) {
  return (
    <ol class="entries">
      {events.map((event) => (
        <li key={event.id}>
          <a href={link("/", { event: event.id })} aria-current={event.id === chosen.id}>
            <span class="name">
              {nameOf(event)}
              <br />
              <small>{dateTime(event.origin_time)}</small> <EventTags event={event} />
            </span>
            <strong>{magnitudeOf(event)}</strong>
          </a>
        </li>
      ))}
    </ol>
  );
}
