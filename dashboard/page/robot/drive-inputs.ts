/** The three ways to steer. Each tells what is held now, and calls `changed` whenever that may have changed. */
import { clamp } from '../../../common/numbers.js';
import { takesText } from '../dom.js';

/** From −1 to 1. A positive turn is to the left. */
export interface Push {
  readonly forward: number;
  readonly turn: number;
}

export interface Input {
  held(): Push | undefined;
  /** What is held now counts no more, until it has been let go and is pushed again. */
  forget(): void;
}

/** A stick at rest is never quite in the middle, and a finger that means straight ahead is never quite straight. */
const DEAD_ZONE = 0.2;
const POLL_MS = 30;
/** By their place on the keyboard, whatever its letters. */
const KEYS = {
  ahead: ['ArrowUp', 'KeyW'],
  back: ['ArrowDown', 'KeyS'],
  left: ['ArrowLeft', 'KeyA'],
  right: ['ArrowRight', 'KeyD'],
};

function pushOf(rightward: number, downward: number): Push {
  const share = (axis: number): number =>
    Math.sign(axis) * (Math.round(20 * clamp((Math.abs(axis) - DEAD_ZONE) / (1 - DEAD_ZONE), 0, 1)) / 20);
  return { forward: share(-downward), turn: share(-rightward) };
}

export function keys(enabled: () => boolean, changed: () => void): Input {
  const down = new Set<string>();
  addEventListener('keydown', (event) => {
    const { code, repeat, target, metaKey, ctrlKey, altKey } = event;
    // A shortcut may swallow the release of a key that is down.
    if (metaKey || ctrlKey || altKey) down.clear();
    else if (enabled() && !takesText(target) && Object.values(KEYS).flat().includes(code)) {
      event.preventDefault();
      if (!repeat) down.add(code);
    }
    changed();
  });
  addEventListener('keyup', ({ code }) => down.delete(code) && changed());
  const count = (codes: readonly string[]): number => Number(codes.some((code) => down.has(code)));
  return {
    held: () =>
      down.size === 0
        ? undefined
        : { forward: count(KEYS.ahead) - count(KEYS.back), turn: count(KEYS.left) - count(KEYS.right) },
    forget: () => down.clear(),
  };
}

export function touchPad(pad: HTMLElement, enabled: () => boolean, changed: () => void): Input {
  /** The pad's place is kept from the first touch, since a banner may push it from under the finger. */
  let finger: { readonly id: number; readonly area: DOMRect; push?: Push } | undefined;
  function move({ pointerId, clientX, clientY }: PointerEvent): void {
    if (finger?.id !== pointerId) return;
    const { x, y, width, height } = finger.area;
    finger.push = pushOf((2 * (clientX - x)) / width - 1, (2 * (clientY - y)) / height - 1);
    changed();
  }
  function lift({ pointerId }: PointerEvent): void {
    if (finger?.id === pointerId) finger = undefined;
    changed();
  }
  pad.onpointerdown = (event) => {
    if (!enabled() || finger || event.button !== 0) return;
    pad.setPointerCapture(event.pointerId);
    finger = { id: event.pointerId, area: pad.getBoundingClientRect() };
    move(event);
  };
  pad.onpointermove = move;
  pad.onpointerup = pad.onpointercancel = pad.onlostpointercapture = lift;
  pad.oncontextmenu = (event) => event.preventDefault(); // a long touch is a long drive
  return { held: () => finger?.push, forget: () => (finger = undefined) };
}

/** The left stick of any gamepad. */
export function gamepads(enabled: () => boolean, changed: () => void): Input {
  /** Only a stick that has been seen at rest counts, so one that is jammed or leant on starts nothing. */
  const rested = new Set<number>();
  let push: Push | undefined;
  function poll(): void {
    const pads = enabled() && document.hasFocus() ? navigator.getGamepads() : [];
    push = undefined;
    for (const index of rested) if (!pads[index]?.connected) rested.delete(index);
    for (const [index, pad] of pads.entries()) {
      if (!pad?.connected) continue;
      const stick = pushOf(pad.axes.at(0) ?? 0, pad.axes.at(1) ?? 0);
      if (stick.forward === 0 && stick.turn === 0) rested.add(index);
      else if (rested.has(index)) push ??= stick;
    }
    changed();
  }
  if ('getGamepads' in navigator) setInterval(poll, POLL_MS); // some browsers have none over plain http
  return {
    held: () => push,
    forget() {
      rested.clear();
      push = undefined;
    },
  };
}
