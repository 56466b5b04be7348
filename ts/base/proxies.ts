type ProxyTest = (value: object) => boolean;

let hostTest: ProxyTest | undefined;

function findHostTest(): ProxyTest {
  try {
    const { isProxy } = globalThis.process.getBuiltinModule("node:util").types;
    if (isProxy(new Proxy({}, {}))) return isProxy;
  } catch {
    // Browsers have no such module, and edge runtimes may have a stub that throws.
  }
  return () => true;
}

/** Returns true for every object on a host that cannot detect proxies. */
export function mayBeProxy(value: object): boolean {
  hostTest ??= findHostTest();
  return hostTest(value);
}
