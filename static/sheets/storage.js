// The browser's storage, which may be full or forbidden. Writing says whether it worked.
function wrap(name) {
  const attempt = (action, otherwise) => {
    try {
      return action(window[name]);
    } catch {
      return otherwise;
    }
  };
  return {
    read: (key) => attempt((storage) => JSON.parse(storage.getItem(key)), null),
    write: (key, value) => attempt((storage) => storage.setItem(key, JSON.stringify(value)) ?? true, false),
    remove: (key) => attempt((storage) => storage.removeItem(key)),
    keys: (prefix) => attempt((storage) => Object.keys(storage).filter((key) => key.startsWith(prefix)), []),
  };
}

export const lasting = wrap("localStorage");
export const thisTab = wrap("sessionStorage");
