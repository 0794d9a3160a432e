// Runs a case that is plain JSON. It uses nothing of Node's, so that every runtime can run the same cases.

/** @param library The module `tessera-pay/webauthn`, from its source or as built. */
export function caseRunner({ AppAttest, Metadata, RelyingParty, RevocationLists, WebAuthnError }) {
  async function relyingParty({ settings, metadata, blob, revocationLists }, now) {
    const attestation = { ...settings.attestation };
    if (revocationLists) attestation.revocationLists = new RevocationLists(revocationLists);
    if (metadata) attestation.metadata = new Metadata({ ...metadata, now });
    if (blob) await attestation.metadata.load(blob);
    return new RelyingParty({ ...settings, attestation, now });
  }

  async function statusAfter({ settings }, now, step) {
    const metadata = new Metadata({ ...settings, now });
    await step(metadata);
    return metadata.status[0];
  }

  const STEPS = {
    options: async (given, now) => (await relyingParty(given, now)).registrationOptions(given.input),
    register: async (given, now) =>
      (await relyingParty(given, now)).verifyRegistration(given.response, given.expected),
    authenticate: async (given, now) =>
      (await relyingParty(given, now)).verifyAuthentication(given.response, given.expected),
    attestKey: ({ settings, input }, now) => new AppAttest({ ...settings, now }).verifyAttestation(input),
    assert: ({ settings, input }, now) => new AppAttest({ ...settings, now }).verifyAssertion(input),
    loadBlob: (given, now) => statusAfter(given, now, (metadata) => metadata.load(given.blob)),
    refresh: (given, now) =>
      statusAfter(given, now, async (metadata) => {
        await metadata.start();
        await metadata.refresh().finally(() => metadata.stop());
      }),
  };

  return async (given) => {
    try {
      return { result: await STEPS[given.step](given, () => new Date(given.now ?? Date.now())) };
    } catch (error) {
      return error instanceof WebAuthnError
        ? { code: error.code, message: error.message }
        : { crash: String(error) };
    }
  };
}
