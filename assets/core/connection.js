// Carries every Dash callback through a lost connection, a restart or a busy server.
(() => {
  const banner = document.getElementById("connection");
  const plainFetch = window.fetch.bind(window);
  const pause = (seconds) => new Promise((resume) => setTimeout(resume, 1000 * seconds));
  const say = (text) => banner.textContent !== text && (banner.textContent = text);
  const LOST = "The connection to the server is lost. Your inputs are kept, and the page will catch up by itself.";
  const BROKEN = "The server could not answer. Your inputs are kept, and the page will try again.";
  const BUSY = "The server is busy with other analyses. Yours will start as soon as there is room.";

  /** Like fetch, but it waits out whatever will pass. It returns other failures as they are.
   * `follow` reads an answer that comes bit by bit, and gives the response that it amounts to. */
  async function patientFetch(address, options, follow) {
    const patience = 120_000 + Math.ceil((options?.body?.size ?? 0) / 20); // an upload may crawl at 20 kB a second
    for (let attempt = 0; ; attempt += 1) {
      let response = null;
      try {
        options?.signal?.throwIfAborted();
        const timeout = AbortSignal.timeout(patience);
        const signal = options?.signal ? AbortSignal.any([options.signal, timeout]) : timeout;
        response = await plainFetch(address, { ...options, signal });
        if (follow && response.ok) say("");
        if (follow) response = await follow(response);
        await response.clone().arrayBuffer(); // the line can also drop half-way through the body
      } catch {
        if (options?.signal?.aborted) throw (say(""), options.signal.reason);
        response = null;
      }
      const backOff = Math.min(0.5 * 2 ** attempt, 5);
      if (!response || [502, 503, 504].includes(response.status)) {
        say(LOST);
        await pause(backOff);
      } else if (response.status === 429) {
        say(BUSY);
        await pause(Number(response.headers.get("Retry-After")) || backOff);
      } else if (response.status >= 500 && attempt < 2) {
        say(BROKEN);
        await pause(backOff);
      } else {
        say("");
        return response;
      }
    }
  }

  async function messageOf(response) {
    const body = response.status < 500 ? await response.json().catch(() => null) : null;
    return body?.error?.message ?? BROKEN;
  }

  window.fetch = async (address, options) => {
    if (!/\/_dash-(update-component|layout|dependencies)/.test(address)) return plainFetch(address, options);
    const response = await patientFetch(address, options);
    if (response.ok || !options?.body) return response;
    say(await messageOf(response));
    const detail = { output: JSON.parse(options.body).output, mayPass: response.status >= 500 };
    window.dispatchEvent(new CustomEvent("epiroute:failed", { detail }));
    return new Response(null, { status: 204 }); // Dash's "no update": the page stays as it is
  };

  Object.assign(window.epiroute, { patientFetch, messageOf });
})();
