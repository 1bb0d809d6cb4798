/**
 * One tooltip for the whole app. A control only names its help in an attribute, so that a drag, which renders many
 * controls at every step, pays nothing for it. `data-help` shows on hover and on keyboard focus, and
 * `aria-description` on keyboard focus alone.
 */
import { Tooltip } from 'radix-ui';
import { type ReactElement, useLayoutEffect } from 'react';
import { createPortal } from 'react-dom';
import { create } from 'zustand';

interface Help {
  /** The element that the help describes. */
  subject: Element;
  text: string;
}

const TOOLTIP_ID = 'tooltip';
const HOVER_DELAY_MS = 500;
/** The distance between a tooltip and its subject, in CSS pixels. */
const GAP = 4;
/** The keys that move the focus. Help does not show where a click or a dialog puts it. */
const FOCUS_KEYS = /^(Tab|Arrow.*|Home|End|F6)$/;

const useHelp = create<{ help?: Help }>(() => ({}));
let timer: number | undefined;

function show(help?: Help): void {
  clearTimeout(timer);
  if (help !== useHelp.getState().help) useHelp.setState({ help });
}

const hide = (): void => show();

function helpOf(subject: Element | null, text = subject?.getAttribute('data-help')): Help | undefined {
  return subject?.isConnected && text ? { subject, text } : undefined;
}

/** The pointer may rest on a tooltip, which yet takes no events, so that it never blocks the controls under it. */
function isOverTooltip({ clientX: x, clientY: y, view }: PointerEvent): boolean {
  const box = view?.document.getElementById(TOOLTIP_ID)?.getBoundingClientRect();
  return !!box && x >= box.left - GAP && x <= box.right + GAP && y >= box.top - GAP && y <= box.bottom + GAP;
}

/** Shows help for the controls of a window, the main one or a pop-out. */
export function offerHelpIn(target: Window): void {
  const options = { capture: true, passive: true };
  let hovered: Element | null = null;
  let isKeyboardFocus = false;

  function handleMove(event: PointerEvent): void {
    if (event.buttons !== 0 || event.pointerType === 'touch') return;
    const subject = (event.target as Element).closest?.('[data-help]') ?? null;
    if (subject === hovered || (!subject && isOverTooltip(event))) return;
    hovered = subject;
    hide();
    if (subject) timer = setTimeout(() => show(helpOf(subject)), HOVER_DELAY_MS);
  }

  function handleFocus(event: FocusEvent): void {
    if (!isKeyboardFocus) return;
    const subject = event.target as Element;
    const text =
      subject.getAttribute('aria-description') ?? subject.closest('[data-help]')?.getAttribute('data-help');
    show(helpOf(subject, text));
  }

  function handleInput(event: Event): void {
    isKeyboardFocus = FOCUS_KEYS.test((event as KeyboardEvent).key ?? '');
    hide();
  }

  target.addEventListener('pointermove', handleMove, options);
  target.addEventListener('focusin', handleFocus, options);
  for (const type of ['keydown', 'pointerdown', 'wheel']) target.addEventListener(type, handleInput, options);
  for (const type of ['blur', 'pagehide']) target.addEventListener(type, hide);
  target.document.documentElement.addEventListener('pointerleave', () => {
    hovered = null;
    hide();
  });
}

function HelpTooltip({ subject, text }: Help): ReactElement {
  useLayoutEffect(() => {
    const isSpoken = ['aria-label', 'aria-description'].some((name) => subject.getAttribute(name) === text);
    if (isSpoken || subject.hasAttribute('aria-describedby')) return undefined;
    subject.setAttribute('aria-describedby', TOOLTIP_ID);
    return () => subject.removeAttribute('aria-describedby');
  }, [subject, text]);
  useLayoutEffect(() => {
    const observer = new MutationObserver(() => subject.isConnected || hide());
    observer.observe(subject.ownerDocument.body, { childList: true, subtree: true });
    return () => observer.disconnect();
  }, [subject]);

  const { left, top, width, height } = subject.getBoundingClientRect();
  const side = subject.closest('[role=menu], [role=listbox]') ? 'right' : 'bottom';
  return (
    <Tooltip.Root key={`${left} ${top}`} open onOpenChange={hide} disableHoverableContent>
      <Tooltip.Trigger asChild>
        <span style={{ position: 'fixed', left, top, width, height }} />
      </Tooltip.Trigger>
      <Tooltip.Content
        id={TOOLTIP_ID}
        className="tooltip"
        side={side}
        align="start"
        sideOffset={GAP}
        collisionPadding={6}
      >
        {text}
      </Tooltip.Content>
    </Tooltip.Root>
  );
}

export function Tooltips(): ReactElement | undefined {
  const { help } = useHelp();
  return (
    help &&
    createPortal(
      <aside className="tooltip-layer" aria-label="Tooltip">
        <Tooltip.Provider>
          <HelpTooltip {...help} />
        </Tooltip.Provider>
      </aside>,
      help.subject.ownerDocument.body,
    )
  );
}
