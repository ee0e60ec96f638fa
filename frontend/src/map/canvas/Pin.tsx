import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Position } from "../../geography";
import { useMap } from "./MapCanvas";

/** Holds its children over one place on the map. */
export function Pin({ at, children }: { at: Position; children: ComponentChildren }) {
  const map = useMap();
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const follow = () => {
      const { x, y } = map.project(at);
      element.current?.style.setProperty("translate", `${x}px ${y}px`);
    };
    follow();
    return map.on("move", follow).unsubscribe;
  }, [at.lat, at.lon]);
  return (
    <div ref={element} class="pin">
      {children}
    </div>
  );
}
