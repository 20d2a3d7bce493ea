/** Every failure between a checkpoint and its commit, with the runner and with Hudi alone. */
import { after, FAILURE_NAMES } from "./support/failures";
import { APPENDED, isRelease, UPSERTED } from "./support/writer";

describe.each(Object.entries({ appended: APPENDED, upserted: UPSERTED }))("%s rows", (_, options) => {
  test.each(FAILURE_NAMES)("are written once when %s", async (failure) => {
    const { stored, sent } = await after(failure, options);
    expect(stored).toEqual(sent);
  });
});

const LOSSES = {
  "0.14.0": [
    "a checkpoint fails, and the job ends before the next one's commit",
    "the job ends before a commit, and comes back with fewer tasks",
  ],
  "1.2.0": ["a commit fails"],
};

for (const [release, failures] of Object.entries(LOSSES).filter(([each]) => isRelease(each))) {
  test.each(failures)(`Hudi ${release} alone loses rows when %s`, async (failure) => {
    const { stored, sent } = await after(failure, APPENDED, true);
    expect(stored.length).toBeLessThan(sent.length);
  });
}
