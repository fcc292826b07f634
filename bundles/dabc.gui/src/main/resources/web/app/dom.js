import { h } from "preact";

/**
 * @typedef {Event & {currentTarget: HTMLInputElement}} FieldEvent
 * @typedef {{onClick?: (event: MouseEvent) => unknown, onInput?: (event: FieldEvent) => unknown,
 *   onChange?: (event: FieldEvent) => unknown, onSubmit?: (event: SubmitEvent) => unknown,
 *   onKeyDown?: (event: KeyboardEvent & {currentTarget: HTMLElement}) => unknown,
 *   onPointerDown?: (event: PointerEvent & {currentTarget: HTMLElement}) => unknown,
 *   [attribute: string]: unknown}} Props
 */

/**
 * An element, as in `el("td.number", null, text)`. Children are always text or elements, never markup.
 *
 * @param {string} selector
 * @param {Props | null} [props]
 * @param {import("preact").ComponentChildren[]} children
 * @returns {import("preact").JSX.Element}
 */
export function el(selector, props, ...children) {
  const [tag, ...classes] = selector.split(".");
  const all = [...classes, props?.class].filter(Boolean).join(" ");
  return h(tag, { ...props, class: all || undefined }, ...children);
}
