import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.RNS_TEST_SEED ?? 65537) });
