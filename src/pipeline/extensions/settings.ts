/** The settings of `train` that describe the user's own features. */
export const extensionSettingsShape = {};
