// How a module reaches React and the plain scripts, which have all run by now. types.d.ts gives their types.
export const React = window.React;
export const h = React.createElement;
export const app = window.epiroute;
export const { url, store, preferences, grouped, same, button, notice } = app;

/**
 * Makes `parts` known to the plain scripts, and to Dash as the components of components/web/widgets.py.
 * @param {Record<string, unknown>} parts
 */
export const offer = (parts) => void Object.assign(app, parts);
